"""Asks the hospital's OpenID Connect provider who has signed in, and words its failures."""

import logging
import re
import secrets
from typing import Any

from allauth.socialaccount.adapter import get_adapter
from allauth.socialaccount.models import SocialApp, SocialLogin, SocialToken
from allauth.socialaccount.providers.oauth2.client import OAuth2Client, OAuth2Error
from allauth.socialaccount.providers.openid_connect.views import OpenIDConnectOAuth2Adapter
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.http import HttpRequest
from django.urls import reverse
from jwt import PyJWTError
from requests import HTTPError, JSONDecodeError, RequestException

from clinic.runtime.outbound import cause_of

logger = logging.getLogger(__name__)

Claims = dict[str, Any]

ENDPOINTS = {"issuer", "authorization_endpoint", "token_endpoint", "jwks_uri"}
# OAuth's code, and Entra's or AD FS's own. The words round them can quote a secret or a person.
ERROR_CODES = re.compile(r'"error"\s*:\s*"(\w{1,40})"|\b((?:AADSTS|MSIS)\d{1,10})\b')
CLIENT_REFUSED = re.compile(r"invalid_client|unauthorized_client")


class IdentityProvider(OpenIDConnectOAuth2Adapter):
    def discover(self) -> None:
        """Fetch the provider's configuration, and check that it is one."""
        try:
            config = self.openid_config
        except (AttributeError, JSONDecodeError):  # not a JSON object
            config = {}
        if not config.keys() >= ENDPOINTS:
            raise ImproperlyConfigured("OIDC_ISSUER does not lead to an OpenID configuration.")

    def complete_login(
        self, request: HttpRequest, app: SocialApp, token: SocialToken, **kwargs: Any
    ) -> SocialLogin:
        """Takes the claims from the ID token, and asks UserInfo only for a verified address.

        AD FS gives UserInfo nothing but the subject, and by default names a person only by `upn`.
        Other providers leave the address out of the ID token.
        """

        def login_with(claims: Claims) -> SocialLogin:
            if not claims.get("sub"):
                raise OAuth2Error("The provider named no subject.")
            if not claims.get("email"):  # `email_verified` does not speak for a `upn`
                claims = claims | {"email": claims.get("upn"), "email_verified": False}
            return self.get_provider().sociallogin_from_response(request, {"id_token": claims})

        if not (id_token := kwargs["response"].get("id_token")):
            return login_with(self._fetch_user_info(token.token))
        claims = self._decode_id_token(app, id_token)
        login = login_with(claims)
        if claims.get("email") and any(address.verified for address in login.email_addresses):
            return login
        user_info = self._user_info_about(claims["sub"], token)
        return login_with(user_info) if user_info.get("email") else login

    def _user_info_about(self, subject: str, token: SocialToken) -> Claims:
        if "userinfo_endpoint" not in self.openid_config:
            return {}
        try:
            claims: Claims = self._fetch_user_info(token.token)
        except RequestException as error:
            logger.info("Single sign-on goes on without UserInfo: %s", describe_failure(error))
            return {}
        return claims if claims.get("sub") == subject else {}  # OpenID Connect Core, 5.3.2


def try_provider() -> str:
    """Ask for a token with a made-up code, and say what is wrong other than that code."""
    provider = IdentityProvider(HttpRequest(), settings.OIDC_PROVIDER_ID)
    try:
        provider.discover()
        app = provider.get_provider().app
        client = OAuth2Client(
            provider.request,
            app.client_id,
            app.secret,
            provider.access_token_method,
            provider.access_token_url,
            settings.SITE_URL + reverse("openid_connect_callback"),
            basic_auth=provider.basic_auth,
        )
        with get_adapter().get_requests_session() as session:
            session.get(provider.openid_config["jwks_uri"]).raise_for_status()
        client.get_access_token(secrets.token_urlsafe(), secrets.token_urlsafe(48))
    except OAuth2Error as error:
        return describe_failure(error) if CLIENT_REFUSED.search(str(error)) else ""
    except (ImproperlyConfigured, RequestException) as error:
        return describe_failure(error)
    return ""


def describe_failure(error: BaseException) -> str:
    """For the log: what went wrong and what to check, with no secret and no person's details."""
    if isinstance(error, HTTPError) and error.response is not None:
        return f"the provider answered HTTP {error.response.status_code}."
    if isinstance(error, RequestException):
        return (
            f"no answer from the provider: {cause_of(error)}. "
            "Check OIDC_ISSUER, HTTPS_PROXY and SSL_CERT_FILE."
        )
    if isinstance(error.__cause__, PyJWTError):
        return f"the ID token was refused: {error.__cause__}. Check OIDC_ISSUER and the clock."
    if str(error).startswith("Error retrieving access token"):
        codes = ", ".join(oauth or own for oauth, own in ERROR_CODES.findall(str(error)))
        return (
            f"the provider gave no token ({codes or 'no reason'}). "
            "Check OIDC_CLIENT_ID, and that OIDC_CLIENT_SECRET is right and has not expired."
        )
    return str(error) if isinstance(error, OAuth2Error) else cause_of(error)
