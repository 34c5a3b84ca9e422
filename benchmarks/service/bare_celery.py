"""The yardstick for latency: Celery as it comes, with a task that does nothing."""

import os

from celery import Celery


def nothing() -> None:
    pass


def bare_app(url: str) -> Celery:
    app = Celery("bare", broker=url, backend=url)
    app.task(nothing, name="nothing")
    return app


if __name__ == "__main__":
    bare_app(os.environ["ANTLINE_BROKER_URL"]).worker_main(["worker", "--concurrency", "1"])
