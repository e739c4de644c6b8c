"""A stand-in for CAISO's OASIS on loopback, and the replies that it can give."""

import io
import zipfile
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from urllib.parse import parse_qsl, urlsplit

MINUTES = {"PRC_RTPD_LMP": 15, "PRC_INTVL_LMP": 5, "PRC_RTM_LAP": 60, "PRC_LMP": 60}
NODAL = "INTERVALSTARTTIME_GMT,INTERVALENDTIME_GMT,NODE,MARKET_RUN_ID,LMP_TYPE,MW"
LOAD_POINT = "INTERVAL_START_GMT,INTERVAL_END_GMT,RESOURCE_NAME,MKT_TYPE,DATA_ITEM,VALUE"
THROTTLE = b"<html><body>Acceptable Use Policy Violation.</body></html>"


def zipped(name, content):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as writer:
        writer.writestr(name, content)
    return archive.getvalue()


def error(code, description="As described"):
    fault = f"<m:ERROR><m:ERR_CODE>{code}</m:ERR_CODE><m:ERR_DESC>{description}</m:ERR_DESC></m:ERROR>"
    return zipped("INVALID_REQUEST.xml", f'<m:OASISReport xmlns:m="urn:x">{fault}</m:OASISReport>')


def moment(text):
    return datetime.strptime(text, "%Y%m%dT%H:%M%z").astimezone(UTC)


class Clock:
    """Time that passes only while someone sleeps."""

    def __init__(self):
        self.now, self.sleeps = 1000.0, []

    def sleep(self, seconds):
        self.sleeps.append(seconds)
        self.now += seconds


class Mirror:
    """Gives the replies in `script` first: bytes, a status, or a function of the handler. Then it makes reports."""

    def __init__(self):
        self.queries, self.script, self.paths = [], [], set()
        self.prices = {"HUB": "40", "LAP": "20"}
        mirror = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                address = urlsplit(self.path)
                mirror.paths.add(address.path)
                mirror.queries.append(dict(parse_qsl(address.query)))
                reply = mirror.script.pop(0) if mirror.script else None
                if callable(reply):
                    reply(self)
                elif isinstance(reply, int):
                    self.answer(THROTTLE, reply)
                else:
                    self.answer(mirror.report(mirror.queries[-1]) if reply is None else reply)

            def answer(self, content, status=200, **headers):
                self.send_response(status)
                for name, value in ({"Content_Length": len(content)} | headers).items():
                    self.send_header(name.replace("_", "-"), str(value))
                self.end_headers()
                self.wfile.write(content)

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.base = f"http://127.0.0.1:{self._server.server_port}/oasisapi"
        Thread(target=self._server.serve_forever, args=[0.005], daemon=True).start()

    def stop(self):
        self._server.shutdown()
        self._server.server_close()

    def asked(self, *names):
        return [tuple(query[name] for name in names) for query in self.queries]

    def report(self, query):
        name, start, end = query["queryname"], moment(query["startdatetime"]), moment(query["enddatetime"])
        step = timedelta(minutes=MINUTES[name])
        rows = [
            f"{(start + step * n).isoformat()},{(start + step * (n + 1)).isoformat()},{node},"
            f"{query['market_run_id']},LMP,{self.prices[node]}"
            for node in query["node"].split(",")
            if node in self.prices
            for n in range((end - start) // step)
        ]
        if not rows:
            return error(1000, "No data returned")
        issued = datetime(2025, 1, 1, tzinfo=UTC) + timedelta(seconds=len(self.queries))
        header = LOAD_POINT if name == "PRC_RTM_LAP" else NODAL
        return zipped(f"{name}_{issued:%Y%m%d_%H_%M_%S}_v1.csv", "\n".join([header, *rows]))
