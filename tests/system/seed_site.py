"""Run in `kstride manage shell`: migrates, adds one of each thing, and prints how to get in."""

import json

from django.core.management import call_command
from django.test import Client

from clinic.models.clinics import Clinic
from clinic.models.users import User
from tests.api.records import new_period, secret_for

call_command("migrate", verbosity=0, skip_checks=True)
clinic = Clinic.objects.create(name="North clinic")
user = User.objects.create_user(
    "staff", "staff@example.org", clinic=clinic, is_prosthetist=True, is_administrator=True
)
period, browser = new_period(user), Client()
browser.force_login(user)
session = browser.cookies["sessionid"].value
print(json.dumps({"token": secret_for(user), "session": session, "period": str(period.id)}))
