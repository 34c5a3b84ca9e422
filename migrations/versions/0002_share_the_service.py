"""Give keys a scope and record their use; add draining, pruning and the queue in PostgreSQL."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    # Columns are only added, so neither database copies a table.
    op.add_column("api_keys", sa.Column("scope", sa.Text(), server_default="write", nullable=False))
    for table in ("problems", "sweeps", "runs"):
        op.add_column(table, sa.Column("key_id", sa.Text(), nullable=True))

    op.add_column("runs", sa.Column("history_pruned_at", sa.DateTime(timezone=True), nullable=True))
    op.add_column("runs", sa.Column("webhook_body", sa.Text(), nullable=True))
    op.create_index("ix_runs_started_at", "runs", ["started_at"])
    undelivered = sa.text("callback_url IS NOT NULL AND webhook_delivered_at IS NULL")
    op.create_index(
        "ix_runs_finished_at",
        "runs",
        ["finished_at"],
        sqlite_where=undelivered,
        postgresql_where=undelivered,
    )

    op.add_column("workers", sa.Column("host", sa.Text(), nullable=True))
    op.add_column(
        "workers", sa.Column("status", sa.Text(), server_default="active", nullable=False)
    )

    op.create_table(
        "messages",
        sa.Column("id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), nullable=False),
        sa.Column("priority", sa.Integer(), nullable=False),
        sa.Column("payload", sa.JSON(none_as_null=True), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_messages"),
    )
