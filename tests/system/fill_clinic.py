"""Fills a database with something of every kind. Run it with `kstride manage shell`.

The folders under tests/system/releases were made with it.
"""

from clinic.demo.accounts import create_accounts
from clinic.models.users import User
from clinic.services.assessments import save_assessment
from clinic.services.consent import record_consent
from clinic.services.exclusions import exclude_day
from clinic.services.files import add_file
from clinic.services.patients import add_patient
from clinic.services.periods import add_period
from clinic.services.signing import sign_report
from clinic.worker.running import run_queued_jobs
from tests.recordings import walk_upload

create_accounts()
user = User.objects.get(username="prosthetist")
patient = add_patient(user, reference="N-001", name="Simulated 测试", side="left")
record_consent(user, patient, ["analysis", "sharing"])
period = add_period(user, patient)
add_file(user, period, walk_upload("simulated.csv"))
run_queued_jobs()
exclude_day(user, period, 1, "A fall")
save_assessment(user, period, amp_pro=37, notes="Two\nlines")
sign_report(user, period, "K2", "From the clinic's own tests")
