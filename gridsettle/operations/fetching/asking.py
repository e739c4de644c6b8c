"""Putting queries to the server, with retries."""

from adapters.oasis import download
from adapters.oasis.layouts import catalogue
from adapters.oasis.queries import Query
from adapters.oasis.replies import ErrorReply, error_in
from engine.local_time import LocalTime
from engine.problems import Place, did_you_mean, refuse
from gridsettle.operations.fetching.pacing import taking_turn
from gridsettle.operations.settings import SETTINGS_FILE
from gridsettle.operations.site import STORE, Site

LONGEST_BACK_OFF = 300  # seconds
PATIENCE = 2  # queries in a row that may go unanswered


class Server:
    """For one command, or one round of the scheduler's jobs. A server that is down must not hold those up for long."""

    def __init__(self, site: Site, local_time: LocalTime) -> None:
        self._settings, self._folder, self._local_time = site.settings.oasis, site.root / STORE, local_time
        self._unanswered: list[str] = []
        place, known = Place(str(site.root / SETTINGS_FILE)), catalogue().queries
        if not self._settings.base:
            hint = 'To turn it on, name the address of the OASIS API under [oasis], as base = "https://HOST/oasisapi".'
            raise refuse("downloading is off", place, hint)
        for report in self._settings.versions.keys() - known.keys():
            raise refuse(f"oasis.versions: {report} is not a report to download", place, did_you_mean(report, known))

    def ask(self, query: Query) -> bytes | ErrorReply:
        """A reply that should be a report, or the error that says there is no data. Any other is refused."""
        if len(self._unanswered) >= PATIENCE:
            raise refuse(f"the remaining queries were not made, since {self._unanswered[-1]}")
        try:
            reply = self._with_retries(query)
        except download.Unanswered as failure:
            self._unanswered.append(str(failure))
            tries = f", after {self._settings.attempts} attempts" * (failure.passing and self._settings.attempts > 1)
            hint = "Try again later." if failure.passing else f"Check base under [oasis] in {SETTINGS_FILE}."
            raise refuse(f"{query}: {failure}{tries}", hint=hint) from None
        self._unanswered.clear()
        codes = catalogue().error_codes
        if isinstance(reply, ErrorReply) and reply.code != codes.no_data:
            version = f"Name another under [oasis] in {SETTINGS_FILE}, as versions = {{ {query.report} = NUMBER }}."
            hint = version if reply.code == codes.bad_version else catalogue().errors.get(reply.code, "")
            raise refuse(f"{query}: {reply}", hint=hint)
        return reply

    def _with_retries(self, query: Query) -> bytes | ErrorReply:
        settings = self._settings
        url = query.url(settings.base, self._local_time, settings.versions.get(query.report))
        pause, attempts_left = settings.pause_seconds, settings.attempts
        while True:
            try:
                with taking_turn(self._folder, pause):
                    content = download.get(url, settings.timeout_seconds)
                return error_in(content) or content
            except download.Unanswered as failure:
                attempts_left -= 1
                if not (failure.passing and attempts_left):
                    raise
                pause = max(pause, min(2 * pause, LONGEST_BACK_OFF))
