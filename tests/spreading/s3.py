"""As much of S3 as gridsettle uses, on loopback. It checks the key's id, but not the signature."""

import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

BUCKET, KEY_ID, SECRET, TOKEN = "settlements", "dummy-key-id", "dummy-secret", "dummy-token"
PAGE = 5  # names in one reply


class Handler(BaseHTTPRequestHandler):
    def answer(self):
        url, files = urlsplit(self.path), self.server.files
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        bucket, _, name = url.path[1:].partition("/")
        if f"Credential={KEY_ID}/" not in self.headers.get("Authorization", ""):
            return self.fault(403, "InvalidAccessKeyId")
        if bucket != BUCKET:
            return self.fault(404, "NoSuchBucket")
        if self.command == "PUT":
            if self.server.full:
                return self.fault(400, "QuotaExceeded")
            files[name] = body
            return self.reply(200)
        if not name:
            return self.reply(200, self.listing(parse_qs(url.query)).encode())
        return self.reply(200, files[name]) if name in files else self.fault(404, "NoSuchKey")

    do_GET = do_HEAD = do_PUT = answer

    def listing(self, query):
        prefix, after = (query.get(key, [""])[0] for key in ("prefix", "continuation-token"))
        names = sorted(name for name in self.server.files if name.startswith(prefix) and name > after)
        facts = "<LastModified>2024-06-01T00:00:00Z</LastModified><Size>1</Size>"
        rows = "".join(f"<Contents><Key>{name}</Key>{facts}</Contents>" for name in names[:PAGE])
        more = f"<NextContinuationToken>{names[PAGE - 1]}</NextContinuationToken>" if names[PAGE:] else ""
        return f"<ListBucketResult>{rows}{more}</ListBucketResult>"

    def fault(self, status, code):
        """It quotes the request's credentials, as S3 does."""
        quoted = f"{self.headers['Authorization']} {self.headers['X-Amz-Security-Token']}"
        self.reply(status, f"<Error><Code>{code}</Code><Message>{quoted}</Message></Error>".encode())

    def reply(self, status, body=b""):
        self.send_response(status)
        self.send_header("Content-Length", str(len(body)))
        self.send_header("ETag", '"1"')
        self.send_header("Last-Modified", "Sat, 01 Jun 2024 00:00:00 GMT")
        self.end_headers()
        if self.command != "HEAD":
            self.wfile.write(body)

    def log_message(self, *_):
        pass


@contextmanager
def serving():
    """The server, with its `files`, and the `environment` that leads to it and to no other host."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        address = f"http://127.0.0.1:{server.server_port}"
        server.files, server.full = {}, False
        server.environment = {
            "AWS_ENDPOINT_URL": address,
            "AWS_METADATA_ENDPOINT": address,
            "AWS_ALLOW_HTTP": "true",
            "AWS_REGION": "us-west-2",
            "AWS_ACCESS_KEY_ID": KEY_ID,
            "AWS_SECRET_ACCESS_KEY": SECRET,
            "AWS_SESSION_TOKEN": TOKEN,
            "NO_PROXY": "127.0.0.1",
        }
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
