import logging
from pathlib import Path

import pytest

from antline_store.errors import BadSettings
from antline_store.logs import configure_logging
from antline_store.queue import celery_app
from antline_store.settings import Settings
from antline_store.webhooks import refusal


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("DATABASE_URL", "mysql://me:hunter2@db/antline"),
        ("DATABASE_URL", "postgresql://me:hunter2@db:port/antline"),
        ("DATABASE_URL", "sqlite://"),
        ("BROKER_URL", "redis://:hunter2\u2100@broker/0"),
        ("BROKER_URL", "amqp://me:hunter2@broker"),
        ("BROKER_URL", "redis://:hunter2@broker/first"),
        ("WEBHOOK_SECRET", "hunter2"),
        ("WEBHOOK_HOSTS", "mes.example"),
        ("ALLOWED_HOSTS", "https://lines.example/"),
        ("ALLOWED_HOSTS", "*"),
        ("AUTH", "no"),
        ("MAX_QUEUED_RUNS", "0"),
    ],
)
def test_a_bad_setting_is_named_and_its_value_is_not(monkeypatch, name, value):
    monkeypatch.setenv(f"ANTLINE_{name}", value)
    with pytest.raises(BadSettings, match=f"ANTLINE_{name}") as raised:
        Settings.load()
    assert "hunter2" not in str(raised.value)


@pytest.mark.parametrize(
    ("name", "url"),
    [
        *(("DATABASE_URL", f"postgresql://me:one{c}two@db/antline") for c in ("@", "@a/", "@a?b=")),
        *(("BROKER_URL", f"redis://:one{c}two@broker/0") for c in ";/?#[]"),
        ("BROKER_URL", "redis://:6379#two@broker/0"),
    ],
)
def test_a_password_that_would_be_cut_in_two_is_refused_unquoted(monkeypatch, name, url):
    monkeypatch.setenv(f"ANTLINE_{name}", url)
    with pytest.raises(BadSettings, match=f"ANTLINE_{name}.*percent-encoded") as raised:
        Settings.load()
    assert "one" not in str(raised.value)
    assert "two" not in str(raised.value)


def test_a_password_that_reads_whole_is_taken():
    settings = Settings.load(
        database_url="postgresql://me@plant:a%40b;c/d@db/antline",
        broker_url="redis://:a@b%3Bc@broker/0",
    )
    assert (settings.database.username, settings.database.password) == ("me@plant", "a@b;c/d")
    assert celery_app(settings).connection().password == "a@b;c"


@pytest.mark.parametrize("scheme", ["postgres", "postgresql", "postgresql+psycopg2"])
def test_any_postgresql_url_gets_the_installed_driver(scheme):
    settings = Settings.load(database_url=f"{scheme}://me@db/antline")
    assert settings.database.drivername == "postgresql+psycopg"


def test_the_manual_lists_every_setting():
    manual = (Path(__file__).parents[2] / "docs" / "operating.md").read_text()
    assert [name for name in Settings.model_fields if f"ANTLINE_{name.upper()}" not in manual] == []


@pytest.mark.parametrize(
    ("url", "allowed"),
    [
        ("https://MES.example/hook?token=1", True),
        ("http://mes.example:81/", True),
        ("https://erp.example:8443/", True),
        ("https://erp.example/", False),
        ("https://mes.example.other.example/", False),
        ("https://mes.example@other.example/", False),
        ("https://mes.example\\@other.example/", False),
        ("https://other.example/#mes.example", False),
        ("ftp://mes.example/", False),
        ("http://mes.example:port/", False),
        ("mes.example", False),
    ],
)
def test_webhooks_go_only_to_listed_hosts(url, allowed):
    assert (refusal(url, ["mes.example", "erp.example:8443"]) is None) == allowed


@pytest.mark.parametrize("log_format", ["json", "text"])
def test_secrets_are_blanked_in_messages_fields_and_tracebacks(capsys, monkeypatch, log_format):
    monkeypatch.setattr(logging.root, "handlers", [])
    monkeypatch.setattr(logging.root, "level", logging.root.level)
    configure_logging(Settings.load(log_format=log_format))
    logging.captureWarnings(False)
    logging.getLogger("library").error(
        "no way to redis://:hunter2@broker/0 with antline_key_hunter2",
        extra={"cause": "host=db password=hunter2"},
        exc_info=ValueError("postgresql://me:hunter2@db/antline whsec_hunter2"),
    )
    written = capsys.readouterr().err
    assert "hunter2" not in written
    assert "me:***@db/antline" in written
