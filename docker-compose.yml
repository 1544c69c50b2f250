# See docs/running.md. Secrets come from the environment, or from a file .env beside this one.
name: tarava

x-tarava: &tarava
  build: .
  restart: unless-stopped
  init: true
  cap_drop: [ALL]
  environment:
    DATABASE_URL: postgresql://tarava_app@database/tarava
    PGPASSWORD: ${TARAVA_DATABASE_PASSWORD:?Choose a password for the database}
    TARAVA_SECRET_KEY: ${TARAVA_SECRET_KEY:?Choose 50 or more random characters}
    TARAVA_URL: ${TARAVA_URL:?Give the address that people will use}
    TARAVA_HSTS: ${TARAVA_HSTS:-}
    TARAVA_DATA_DIR: /data
    TARAVA_BACKUP_DIR: /backups
    TARAVA_SMTP_URL: ${TARAVA_SMTP_URL:-}
    TARAVA_MAIL_FROM: ${TARAVA_MAIL_FROM:-}
  volumes: ["data:/data", "backups:/backups"]

services:
  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: tarava # the superuser, whose password database-role takes away
      POSTGRES_PASSWORD: ${TARAVA_DATABASE_PASSWORD:?Choose a password for the database}
    volumes: ["database:/var/lib/postgresql/data", "socket:/var/run/postgresql"]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, tarava]
      interval: 5s
      retries: 12

  # Runs at each `up`, since the image's own init scripts would skip a volume that exists.
  database-role:
    image: postgres:17
    user: postgres
    network_mode: none
    command: [psql, --username, tarava, --set, role=tarava_app, --file, /database-role.sql]
    environment:
      TARAVA_DATABASE_PASSWORD: ${TARAVA_DATABASE_PASSWORD:?Choose a password for the database}
    volumes: ["socket:/var/run/postgresql", "./scripts/database-role.sql:/database-role.sql:ro"]
    depends_on:
      database: { condition: service_healthy }

  web:
    <<: *tarava
    command:
      [tarava, serve, --no-worker, --host, 0.0.0.0, --port, "${TARAVA_PORT:-8000}", --workers, "${TARAVA_WEB_PROCESSES:-2}"]
    ports: ["${TARAVA_LISTEN:-127.0.0.1}:${TARAVA_PORT:-8000}:${TARAVA_PORT:-8000}"]
    depends_on:
      database: { condition: service_healthy }
      database-role: { condition: service_completed_successfully }
    healthcheck:
      test: [CMD, tarava, health, --port, "${TARAVA_PORT:-8000}"]
      start_period: 2m

  worker:
    <<: *tarava
    command: [tarava, worker]
    depends_on:
      web: { condition: service_healthy }
    healthcheck:
      test: [CMD, tarava, health, --worker]
      start_period: 1m

  proxy:
    image: caddy:2
    profiles: [tls]
    restart: unless-stopped
    command: [caddy, reverse-proxy, --from, "${TARAVA_URL}", --to, "web:${TARAVA_PORT:-8000}"]
    ports: ["80:80", "443:443"]
    volumes: ["certificates:/data"]
    depends_on:
      web: { condition: service_healthy }

volumes:
  database:
  socket:
  data:
  backups:
  certificates:
