"""A small OpenID Connect provider on loopback, which checks the client's secret and PKCE."""

import base64
import hashlib
import json
import time
from functools import cache
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

import jwt
from cryptography.hazmat.primitives.asymmetric import rsa

CLIENT_ID, CLIENT_SECRET = "kstride", "$the client's secret"


@cache
def signing_key():
    return rsa.generate_private_key(public_exponent=65537, key_size=2048)


class Provider(HTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.key = signing_key()
        self.claims = {}  # who is signed in there
        self.user_info = None  # where that differs from the ID token; empty for a refusal
        self.challenge = None

    @property
    def issuer(self):
        return self.url

    def documents(self):
        key = jwt.algorithms.RSAAlgorithm.to_jwk(self.key.public_key(), as_dict=True)
        return {
            "/.well-known/openid-configuration": {
                "issuer": self.issuer,
                "authorization_endpoint": f"{self.issuer}/authorize",
                "token_endpoint": f"{self.issuer}/token",
                "userinfo_endpoint": f"{self.issuer}/userinfo",
                "jwks_uri": f"{self.issuer}/keys",
            },
            "/keys": {"keys": [key | {"kid": "1", "alg": "RS256"}]},
            "/userinfo": self.claims if self.user_info is None else self.user_info,
            "/other/.well-known/openid-configuration": {"issuer": self.issuer},
        }

    def authorize(self, address):
        """What a browser would be sent back to, once the person has signed in."""
        assert address.startswith(f"{self.issuer}/authorize?")
        query = dict(parse_qsl(urlsplit(address).query))
        self.challenge = query["code_challenge"]
        return f"{query['redirect_uri']}?{urlencode({'code': '1', 'state': query['state']})}"

    def tokens(self, form):
        digest = hashlib.sha256(form["code_verifier"].encode()).digest()
        challenge = base64.urlsafe_b64encode(digest).decode().rstrip("=")
        if form["client_secret"] != CLIENT_SECRET:
            description = f"AADSTS7000215: Invalid client secret {form['client_secret']}."
            return {"error": "invalid_client", "error_description": description}
        if challenge != self.challenge:
            return {"error": "invalid_grant"}
        now = int(time.time())
        claims = {"iss": self.issuer, "aud": CLIENT_ID, "iat": now, "exp": now + 60} | self.claims
        id_token = jwt.encode(claims, self.key, "RS256", headers={"kid": "1"})
        return {"access_token": "1", "token_type": "Bearer", "id_token": id_token}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.answer(self.server.documents().get(self.path))

    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"])).decode()
        self.answer(self.server.tokens(dict(parse_qsl(body))))

    def answer(self, document):
        self.send_response(200 if document and "error" not in document else 400)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(document or {}).encode())
