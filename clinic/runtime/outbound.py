"""Connections to a hospital's other systems: through its proxy, and trusting its authorities.

Left alone, requests trusts only certifi's authorities, and urllib3 only the machine's and uses no
proxy. Sign-on uses the first and webhooks the second, so both take their connections from here.
"""

import os
import ssl
from functools import lru_cache
from pathlib import Path
from typing import Any

import certifi
import urllib3
from django.core.exceptions import ImproperlyConfigured
from requests.adapters import HTTPAdapter
from requests.utils import get_environ_proxies, prepend_scheme_if_needed, select_proxy

AUTHORITY_VARIABLES = ("SSL_CERT_FILE", "SSL_CERT_DIR", "REQUESTS_CA_BUNDLE")


class HospitalAdapter(HTTPAdapter):
    def __init__(self) -> None:
        self.tls = _tls_context(*map(os.environ.get, AUTHORITY_VARIABLES))
        super().__init__()

    def init_poolmanager(self, *args: Any, **options: Any) -> None:
        super().init_poolmanager(*args, **options, ssl_context=self.tls)

    def proxy_manager_for(self, proxy: str, **options: Any) -> Any:
        return super().proxy_manager_for(
            proxy, **options, ssl_context=self.tls, proxy_ssl_context=self.tls
        )

    def pool_for(self, url: str) -> urllib3.PoolManager:
        """By way of HTTPS_PROXY or HTTP_PROXY, unless NO_PROXY names the host."""
        proxy = select_proxy(url, get_environ_proxies(url))
        pool: urllib3.PoolManager = self.poolmanager
        if proxy:
            pool = self.proxy_manager_for(prepend_scheme_if_needed(proxy, "http"))
        return pool


def cause_of(error: BaseException) -> str:
    """Why a connection failed, without its addresses, which can hold passwords."""
    if isinstance(error, ImproperlyConfigured):
        return str(error)
    root = error
    while inner := root.__cause__ or root.__context__:
        root = inner
    if isinstance(root, ssl.SSLCertVerificationError):
        return f"its certificate is not trusted ({root.verify_message})"
    is_from_proxy = str(root).startswith("Tunnel connection failed")
    detail = str(root) if is_from_proxy else getattr(root, "strerror", None)
    return f"{type(error).__name__} ({detail})" if detail else type(error).__name__


@lru_cache(maxsize=4)
def _tls_context(*_authorities: str | None) -> ssl.SSLContext:
    """Made once for these variables, since reading the certificates takes a tenth of a second."""
    # Not `create_default_context`, which from Python 3.13 refuses many an older private authority.
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.load_default_certs()  # the machine's, or those in SSL_CERT_FILE and SSL_CERT_DIR
    context.load_verify_locations(certifi.where())
    if path := os.environ.get("REQUESTS_CA_BUNDLE"):
        file, folder = (None, path) if Path(path).is_dir() else (path, None)
        try:
            context.load_verify_locations(file, folder)
        except OSError:
            raise ImproperlyConfigured("REQUESTS_CA_BUNDLE must name a PEM file.") from None
    return context
