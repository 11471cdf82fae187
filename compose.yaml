# Termarium on PostgreSQL. Put POSTGRES_PASSWORD=… into a file .env beside this one, and run `docker compose up`.

services:
  termarium:
    build: .
    environment:
      TERMARIUM_DB: postgres://termarium@database/termarium
      # Apart from the URL, the password needs no percent-encoding.
      PGPASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}
      TERMARIUM_BASE_URL: ${TERMARIUM_BASE_URL:-http://127.0.0.1:3000}
      TERMARIUM_TRUST_PROXY: ${TERMARIUM_TRUST_PROXY:-}
    ports:
      - 127.0.0.1:3000:3000
    depends_on:
      database:
        condition: service_healthy
    init: true
    restart: unless-stopped
    # Requests under way get ten seconds.
    stop_grace_period: 15s

  database:
    image: postgres:17
    environment:
      POSTGRES_USER: termarium
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # While the image sets a new database up, it answers on its socket alone.
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "termarium"]
      interval: 5s
      retries: 12
    restart: unless-stopped

volumes:
  database:
