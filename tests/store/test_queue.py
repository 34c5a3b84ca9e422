import ssl
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from uuid import uuid4

import pytest

from antline_store import schema
from antline_store.database import Database
from antline_store.errors import Unavailable
from antline_store.queue import QUEUE, Queue, celery_app
from antline_store.settings import Settings
from tests.rig.processes import free_port
from tests.rig.servers import Redis


@pytest.fixture(params=["sqlite", "postgresql", "redis"])
def broker(request, tmp_path, needs):
    if request.param == "sqlite":
        yield Settings.load(data_dir=tmp_path / "a folder? #1 + 100%")
        return
    if request.param == "postgresql":
        settings = Settings.load(database_url=request.getfixturevalue("postgres").new_database())
        with closing(Database(settings.database)) as database:
            schema.upgrade(database)
        yield settings
        return
    needs("redis-server")
    with closing(Redis(tmp_path)) as redis:
        yield Settings.load(broker_url=redis.url)


def take_all(settings):
    with celery_app(settings).connection() as connection:
        take = lambda: connection.default_channel.basic_get(QUEUE, no_ack=True)  # noqa: E731
        return list(iter(take, None))


def test_a_message_is_json_with_only_the_id_and_recovered_runs_go_first(broker):
    first, second, recovered = uuid4(), uuid4(), uuid4()
    with closing(Queue(broker)) as queue:
        queue.publish(first)
        queue.publish(second)
        queue.publish(recovered, recovered=True)
        assert sorted(queue.waiting()) == sorted(map(str, [first, second, recovered]))
        messages = take_all(broker)
        assert queue.waiting() == []
    assert {message.content_type for message in messages} == {"application/json"}
    assert [m.payload[:2] for m in messages] == [[[str(r)], {}] for r in (recovered, first, second)]


def test_publishers_and_takers_at_once_lose_and_repeat_nothing(broker):
    sent = [uuid4() for _ in range(100)]
    with closing(Queue(broker)) as queue, ThreadPoolExecutor(4) as threads:
        list(threads.map(queue.publish, sent))
        taken = [message for some in threads.map(take_all, [broker] * 4) for message in some]
    assert sorted(message.payload[0][0] for message in taken) == sorted(map(str, sent))


def test_redis_over_tls_checks_the_certificate():
    app = celery_app(Settings.load(broker_url="rediss://broker.example:6380/0"))
    assert app.connection().ssl["ssl_cert_reqs"] == ssl.CERT_REQUIRED


def test_a_broker_that_is_down_is_unavailable_and_its_password_is_not_told():
    settings = Settings.load(broker_url=f"redis://:hunter2@127.0.0.1:{free_port()}/0")
    with closing(Queue(settings)) as queue, pytest.raises(Unavailable) as raised:
        queue.publish(uuid4())
    assert "hunter2" not in str(raised.value)


def test_all_who_share_an_sqlite_file_share_its_queue_and_no_other(tmp_path):
    def queue(file, data_dir):
        url = f"sqlite:///{tmp_path / file}"
        return closing(Queue(Settings.load(database_url=url, data_dir=tmp_path / data_dir)))

    with queue("a.db", "one") as api, queue("a.db", "two") as worker, queue("b.db", "one") as other:
        api.publish(run_id := uuid4())
        assert (worker.waiting(), other.waiting()) == ([str(run_id)], [])
