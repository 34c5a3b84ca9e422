"""From a request for a run to a queued run: everything that can be refused is, before that."""

from dataclasses import dataclass
from typing import Annotated, Any, Self
from uuid import UUID

from pydantic import Field, SkipValidation
from sqlalchemy import Connection

from antline import InvalidProblem, Mistake, Options, Problem
from antline.internal import text
from antline_api.errors import refuse
from antline_api.service import Service
from antline_store import fairness, lifecycle, problems, webhooks
from antline_store.errors import NotFound
from antline_store.problems import ProblemSummary
from antline_store.runs import Run
from antline_store.settings import Settings

Label = Annotated[str, text(200)]


class RunRequest(Options):
    """A stored or an inline problem, the run options, and what to do with the run."""

    _noun = "request"

    problem_id: UUID | None = Field(default=None, description="A stored problem, or else:")
    problem: SkipValidation[Problem] | None = Field(
        default=None, description="A problem document, which is stored with the run."
    )
    label: Label | None = Field(default=None, description="Your own name for the run.")
    callback_url: Annotated[str, text(2000)] | None = Field(
        default=None, description="Gets a webhook when the run ends. Its host must be listed."
    )

    def options(self) -> Options:
        given = self.model_fields_set & Options.model_fields.keys()
        return Options(**{name: getattr(self, name) for name in given})


@dataclass(frozen=True)
class Submission:
    """A run request that has passed every check that needs no transaction."""

    problem: ProblemSummary | Problem  # stored already, or not yet
    options: Options
    label: str | None
    callback_url: str | None

    @classmethod
    def checked(cls, service: Service, document: dict[str, Any]) -> Self:
        asked = RunRequest.from_dict(document)
        stored: ProblemSummary | None = None
        if (asked.problem_id is None) == (asked.problem is None):
            refuse("/problem_id", "give either problem_id or an inline problem")
        if asked.problem_id is None:
            problem = _inline_problem(document["problem"])
        else:
            stored, problem = stored_problem(service, asked.problem_id)
        options = allowed_options(service.settings, asked.options(), problem)
        if asked.callback_url is not None and (
            refusal := webhooks.refusal(asked.callback_url, service.settings.webhook_hosts)
        ):
            refuse("/callback_url", f"callback_url: {refusal}")
        return cls(stored or problem, options, asked.label, asked.callback_url)

    def store(self, connection: Connection, settings: Settings, key_id: str | None) -> Run:
        fairness.check_room_for_run(connection, settings.max_queued_runs)
        problem = self.problem
        if isinstance(problem, Problem):
            problem = problems.add(connection, problem, key_id)
        return lifecycle.submit(
            connection,
            problem,
            self.options,
            label=self.label,
            callback_url=self.callback_url,
            key_id=key_id,
        )


def stored_problem(service: Service, problem_id: UUID) -> tuple[ProblemSummary, Problem]:
    """The problem that a body's `problem_id` names."""
    try:
        with service.database.connect() as connection:
            summary, document = problems.get(connection, problem_id)
    except NotFound:
        refuse("/problem_id", f"problem_id: there is no problem {problem_id}")
    return summary, Problem.from_dict(document)


def allowed_options(settings: Settings, options: Options, problem: Problem) -> Options:
    """The options with every default filled in, once they are within the operator's limits."""
    if "time_limit" not in options.model_fields_set:
        shortest = min(options.time_limit, settings.max_time_limit)
        options = options.model_copy(update={"time_limit": shortest})
    limits = {"time_limit": settings.max_time_limit, "threads": settings.max_threads}
    for name, limit in limits.items():
        if getattr(options, name) > limit:
            refuse(f"/{name}", f"{name} must be at most {limit:g} on this service")
    return options.resolved(problem)


def _inline_problem(document: Any) -> Problem:
    try:
        return Problem.from_dict(document)
    except InvalidProblem as error:
        mistakes = (Mistake(f"/problem{m.pointer}", m.detail) for m in error.mistakes)
        raise InvalidProblem(mistakes) from None
