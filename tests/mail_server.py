"""A real SMTP server on loopback, which can be told to refuse at any step."""

from contextlib import contextmanager

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from tests.system.service import free_port


class Mailbox:
    def __init__(self):
        self.refuses, self.recipients = None, []

    def sign_in(self, *_arguments):
        return AuthResult(success=self.refuses != "sign-in", handled=False)

    async def handle_MAIL(self, _server, _session, envelope, address, _options):
        if self.refuses == "sender":
            return f"553 <{address}> may not send"
        envelope.mail_from = address
        return "250 OK"

    async def handle_RCPT(self, _server, _session, envelope, address, _options):
        if self.refuses == address:
            return "550 5.1.1 User unknown"
        if self.refuses == "recipient":
            return f"554 <{address}>: Relay access denied"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, _server, _session, envelope):
        if self.refuses == "message":
            return "554 Rejected as spam"
        self.recipients += envelope.rcpt_tos
        return "250 OK"


@contextmanager
def mail_server(settings):
    mailbox, port = Mailbox(), free_port()
    options = {"authenticator": mailbox.sign_in, "auth_require_tls": False}
    server = Controller(mailbox, "127.0.0.1", port, server_hostname="localhost", **options)
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", port
    settings.EMAIL_HOST_USER, settings.EMAIL_HOST_PASSWORD = "kstride", "a password"
    server.start()
    try:
        yield mailbox
    finally:
        server.stop()
