"""The Django project: patients, consent, uploads, jobs and reports."""
