from contextlib import ExitStack, closing

import pytest
from pydantic import SecretStr
from sqlalchemy import update
from standardwebhooks import Webhook

from antline_store import lifecycle, runs, webhooks
from antline_store.clock import NOW
from antline_store.tables import Runs
from antline_worker import webhooks as sending
from antline_worker.webhooks import MAX_ATTEMPTS, WebhookSender, retry_pause
from tests.rig.lines import SMALL
from tests.rig.processes import free_port, until
from tests.rig.receiver import SECRET, Receiver


@pytest.fixture
def receive():
    with ExitStack() as stack:
        yield lambda *statuses: stack.enter_context(closing(Receiver(statuses)))


@pytest.fixture
def send(store, settings):
    """Sends what is due. Unless told to pause, a failed webhook is due again at once."""

    def send_now(pause=-1e-9, hosts=("127.0.0.1",)):
        changed = {"webhook_hosts": hosts, "webhook_secret": SecretStr(SECRET)}
        changed["webhook_retry_seconds"] = pause
        senders = WebhookSender(store.database, settings.model_copy(update=changed))
        while threads := senders.start_due():
            for thread in threads:
                thread.join()

    return send_now


def ended_run(store, url):
    return store(lifecycle.cancel, store.submit(callback_url=url)).id


def webhook(store, run_id):
    return store.run(run_id).to_dict()["webhook"]


def test_a_webhook_comes_once_when_the_run_ends_and_is_signed(store, work, send, receive):
    receiver = receive()
    run_id = store.submit(callback_url=receiver.url)
    send()
    assert receiver.deliveries == []
    work(run_id)
    send()
    send()
    [delivery] = receiver.deliveries
    event = Webhook(SECRET).verify(delivery.body, delivery.headers)
    assert (event["type"], event["data"]["id"]) == ("run.succeeded", str(run_id))
    assert event["data"]["result"]["station_count"] == 2
    assert webhook(store, run_id) == {"status": "delivered", "attempts": 1, "error": None}


def test_a_retry_is_the_same_message_and_no_redirect_is_followed(store, send, receive):
    receiver = receive(500, 302, 307)
    run_id = ended_run(store, receiver.url)
    send()
    assert [delivery.path for delivery in receiver.deliveries] == ["/hook"] * 4
    assert len({(d.headers["webhook-id"], d.body) for d in receiver.deliveries}) == 1
    assert webhook(store, run_id)["status"] == "delivered"


def test_a_failed_webhook_waits_for_its_retry(store, send, receive):
    run_id = ended_run(store, receive(503).url)
    send(pause=600)
    expected = {"status": "pending", "attempts": 1, "error": "The receiver answered 503."}
    assert webhook(store, run_id) == expected


def test_the_pauses_grow_threefold_up_to_six_hours(settings):
    pauses = [retry_pause(attempts, settings) for attempts in range(1, MAX_ATTEMPTS + 1)]
    assert pauses == [5, 15, 45, 135, 405, 1215, 3645, 10935, 21600, 21600, 21600, None]


def test_a_receiver_that_is_gone_or_never_there_is_given_up(store, send, receive):
    gone = ended_run(store, receive(410).url)
    absent = ended_run(store, f"http://127.0.0.1:{free_port()}/?token=hunter2")
    send()
    assert (webhook(store, gone)["status"], webhook(store, gone)["attempts"]) == ("failed", 1)
    assert (webhook(store, absent)["status"], webhook(store, absent)["attempts"]) == ("failed", 12)
    assert "hunter2" not in webhook(store, absent)["error"]


def test_a_host_that_was_taken_off_the_list_gets_nothing(store, send, receive):
    receiver = receive()
    run_id = ended_run(store, receiver.url)
    send(pause=600, hosts=("mes.example",))
    assert receiver.deliveries == []
    assert "ANTLINE_WEBHOOK_HOSTS" in webhook(store, run_id)["error"]


def test_a_webhook_whose_sender_died_is_sent_by_another(store, send, receive):
    receiver = receive()
    assert store(webhooks.take, ended_run(store, receiver.url), -1) is not None
    send()
    assert len(receiver.deliveries) == 1


def test_a_label_that_changes_between_attempts_does_not_change_the_body(store, send, receive):
    receiver = receive(503)
    run_id = ended_run(store, receiver.url)
    send(pause=600)
    store(runs.relabel, run_id, "changed")
    store(lambda connection: connection.execute(update(Runs).values(webhook_due_at=NOW)))
    send()
    first, second = receiver.deliveries
    assert first.body == second.body


def test_an_answer_that_drips_fails_at_the_deadline(store, send, receive, monkeypatch):
    monkeypatch.setattr(sending, "TIMEOUT_SECONDS", 1.0)
    run_id = ended_run(store, f"http://{receive().host}/drip")
    send(pause=600)
    expected = {"status": "pending", "attempts": 1, "error": "The receiver did not answer in 1 s."}
    assert webhook(store, run_id) == expected


def test_a_dripping_receiver_gets_no_copies_and_holds_up_no_other(deploy, receive):
    slow, other = receive(), receive()
    deployment = deploy(
        webhook_hosts="127.0.0.1", webhook_secret=SECRET, webhook_retry_seconds=3600
    )
    deployment.serve()
    for url in [*(f"http://{slow.host}/drip/{n}" for n in range(80)), other.url]:
        deployment.submit(SMALL, algorithm="rpw", callback_url=url)
    until(lambda: other.deliveries, "the other receiver's webhook")
    assert 0 < len(slow.deliveries) < 80  # the last came before the backlog was through
    assert len({delivery.path for delivery in slow.deliveries}) == len(slow.deliveries)
