# Set SECRET_KEY, POSTGRES_PASSWORD, KSTRIDE_URL and EMAIL_URL in a .env file; see docs/operators.md.
name: kstride

x-kstride: &kstride
  image: kstride
  pull_policy: never # `migrate` alone builds it: builds of one name collide
  init: true
  stop_grace_period: 1m # gunicorn gives a request 30 s to finish
  restart: unless-stopped
  env_file:
    - path: .env
      required: false
  environment:
    SECRET_KEY: ${SECRET_KEY:?set SECRET_KEY to 50 or more random characters}
    KSTRIDE_URL: ${KSTRIDE_URL:?set KSTRIDE_URL to the address that users type}
    DATABASE_URL: postgres://kstride:${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}@postgres/kstride
    REDIS_URL: redis://redis:6379/0
  volumes:
    - files:/var/lib/kstride
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

services:
  migrate:
    <<: *kstride
    build: .
    pull_policy: build
    restart: "no"
    command: [kstride, manage, migrate, --no-input]
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *kstride
    command: [gunicorn, --config, "python:clinic.gunicorn", --bind, "0.0.0.0:8000"]
    ports:
      - "127.0.0.1:8000:8000" # for the proxy that ends TLS
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/health/live')"]
      interval: 30s
      start_period: 30s

  worker:
    <<: *kstride
    # Celery's default is a process for each core of the host, and each may need a gigabyte.
    command: [celery, --app, clinic.celery, worker, --queues, analysis, --concurrency, "${ANALYSIS_PROCESSES:-2}", --hostname, "analysis@%h"]
    stop_grace_period: 5m # an analysis that outlasts this is taken up again at the next start
    healthcheck: &worker-health
      test: [CMD-SHELL, "celery --app clinic.celery inspect ping --destination analysis@$$(hostname) --timeout 10"]
      interval: 60s
      timeout: 30s
      start_period: 30s

  quick-worker:
    <<: *kstride
    command: [celery, --app, clinic.celery, worker, --queues, quick, --pool, threads, --concurrency, "4", --hostname, "quick@%h"]
    healthcheck:
      <<: *worker-health
      test: [CMD-SHELL, "celery --app clinic.celery inspect ping --destination quick@$$(hostname) --timeout 10"]

  scheduler:
    <<: *kstride
    command: [celery, --app, clinic.celery, beat, --pidfile, /tmp/scheduler.pid]
    tmpfs: [/tmp]
    healthcheck:
      test: [CMD-SHELL, "kill -0 $$(cat /tmp/scheduler.pid)"]
      interval: 60s
      start_period: 30s

  postgres:
    image: postgres:15
    restart: unless-stopped
    stop_grace_period: 1m
    environment:
      POSTGRES_USER: kstride
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, kstride]
      interval: 5s

  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, ""] # jobs live in the database, so nothing here needs keeping
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  database:
  files:
