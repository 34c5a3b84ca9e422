# docker compose up                     starts everything; the API is at http://127.0.0.1:8000
# docker compose up --scale worker=4    solves four runs at once
#
# Settings go in a file named .env beside this one. docs/operating.md describes them.

x-logging: &logging
  driver: json-file
  options:
    max-size: 10m
    max-file: "5"

x-antline: &antline
  build: .
  init: true
  logging: *logging
  stop_grace_period: 30s  # a shutdown takes at most 20 s
  environment:
    ANTLINE_DATABASE_URL: ${ANTLINE_DATABASE_URL:-postgresql://antline@postgres:5432/antline}
    PGPASSWORD: ${POSTGRES_PASSWORD:-antline}  # apart from the URL, it may hold any character
    ANTLINE_BROKER_URL: ${ANTLINE_BROKER_URL:-redis://redis:6379/0}
    # No keys, because the port below is published on loopback only. Change both together.
    ANTLINE_AUTH: "${ANTLINE_AUTH:-off}"
    ANTLINE_ALLOWED_HOSTS: ${ANTLINE_ALLOWED_HOSTS:-api}
    # An empty value leaves Antline's default.
    ANTLINE_DATABASE_TIMEOUT: ${ANTLINE_DATABASE_TIMEOUT:-}
    ANTLINE_WEBHOOK_HOSTS: ${ANTLINE_WEBHOOK_HOSTS:-}
    ANTLINE_WEBHOOK_SECRET: ${ANTLINE_WEBHOOK_SECRET:-}
    ANTLINE_WEBHOOK_RETRY_SECONDS: ${ANTLINE_WEBHOOK_RETRY_SECONDS:-}
    ANTLINE_MAX_QUEUED_RUNS: ${ANTLINE_MAX_QUEUED_RUNS:-}
    ANTLINE_MAX_TIME_LIMIT: ${ANTLINE_MAX_TIME_LIMIT:-}
    ANTLINE_MAX_THREADS: ${ANTLINE_MAX_THREADS:-}
    ANTLINE_MAX_WATCHERS: ${ANTLINE_MAX_WATCHERS:-}
    ANTLINE_CONCURRENCY: ${ANTLINE_CONCURRENCY:-}
    ANTLINE_LEASE_SECONDS: ${ANTLINE_LEASE_SECONDS:-}
    ANTLINE_LOG_FORMAT: ${ANTLINE_LOG_FORMAT:-}
    ANTLINE_LOG_LEVEL: ${ANTLINE_LOG_LEVEL:-}

x-once-migrated: &once-migrated
  migrate:
    condition: service_completed_successfully
  redis:
    condition: service_healthy

services:
  postgres:
    image: postgres:15
    logging: *logging
    stop_grace_period: 30s
    restart: unless-stopped
    environment:
      POSTGRES_USER: antline
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-antline}
      POSTGRES_DB: antline
    volumes:
      - postgres-data:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, since the server that sets up a new volume listens on a socket only.
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "antline"]
      interval: 2s
      retries: 30

  redis:
    image: redis:7
    logging: *logging
    # It keeps nothing on disk: workers publish lost messages again.
    command: ["redis-server", "--save", "", "--appendonly", "no"]
    restart: unless-stopped
    tmpfs:
      - /data
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 2s
      retries: 30

  migrate:
    <<: *antline
    command: ["db", "upgrade"]
    depends_on:
      postgres:
        condition: service_healthy

  api:
    <<: *antline
    command: ["api", "--host", "0.0.0.0", "--port", "8000"]
    restart: unless-stopped
    depends_on: *once-migrated
    ports:
      - "127.0.0.1:8000:8000"
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import urllib3; exit(urllib3.request('GET', 'http://127.0.0.1:8000/readyz').status != 200)
      interval: 10s
      start_period: 30s

  worker:
    <<: *antline
    command: ["worker", "--heartbeat-file", "/tmp/antline-heartbeat"]
    restart: unless-stopped
    depends_on: *once-migrated
    healthcheck:
      test: ["CMD-SHELL", "find /tmp/antline-heartbeat -mmin -1 | grep -q ."]
      interval: 10s
      # On another kind of processor than the image was built on, the solver is compiled again.
      start_period: 180s

volumes:
  postgres-data:
