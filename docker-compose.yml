# Copy deploy/example.env to .env and fill it in first. See docs/running.md.

x-confined: &confined
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  init: true
  logging: &logging
    driver: local

x-luys: &luys
  <<: *confined
  # Built once, by the migrate service.
  image: luys
  pull_policy: never
  env_file: .env
  environment:
    LUYS_DATABASE_URL: postgresql://luys@postgres/luys
    PGPASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    LUYS_DATA_DIR: /data
    LUYS_PUBLIC_URL: ${LUYS_PUBLIC_URL:?set it in .env}
    LUYS_TRUSTED_PROXIES: "1"
    LUYS_KANNEL_CALLBACK_URL: ${LUYS_KANNEL_CALLBACK_URL:-http://proxy:8081}
  volumes: ["photos:/data"]
  depends_on:
    postgres: {condition: service_healthy}

x-replica: &replica
  <<: *luys
  command: [luys, serve, --host, 0.0.0.0, --port, "8080"]
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    migrate: {condition: service_completed_successfully}
  healthcheck:
    test: [CMD, python, -c, "import urllib.request as web; web.urlopen('http://127.0.0.1:8080/readyz')"]
    interval: 10s
    timeout: 5s
    start_period: 60s

services:
  postgres:
    image: postgres:15-bookworm
    # An error's details can quote a row, so they stay out of the log.
    command: [postgres, -c, shared_buffers=1GB, -c, max_wal_size=4GB, -c, log_error_verbosity=terse]
    environment:
      POSTGRES_USER: luys
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    shm_size: 512mb
    restart: unless-stopped
    stop_grace_period: 60s
    logging: *logging
    healthcheck:
      # Over TCP, since the server that makes a new database listens on a socket alone.
      test: [CMD, pg_isready, --quiet, --host, 127.0.0.1, --username, luys]
      interval: 5s
      start_period: 60s

  migrate:
    <<: *luys
    build: .
    command: [luys, migrate]

  # nginx looks a name up only when it starts, so the replicas keep their addresses.
  replica-1:
    <<: *replica
    networks:
      default: {ipv4_address: 172.29.80.11}

  replica-2:
    <<: *replica
    networks:
      default: {ipv4_address: 172.29.80.12}

  proxy:
    <<: *confined
    image: nginxinc/nginx-unprivileged:1.28-alpine
    volumes: ["./deploy/nginx.conf:/etc/nginx/nginx.conf:ro"]
    secrets: [certificate, certificate_key]
    ports: ["443:8443", "${PRIVATE_ADDRESS:-127.0.0.1}:8081:8081"]
    restart: unless-stopped
    stop_grace_period: 30s
    depends_on:
      replica-1: {condition: service_healthy}
      replica-2: {condition: service_healthy}
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:8081/readyz"]
      interval: 10s
      timeout: 5s

  kannel:
    <<: *confined
    profiles: [kannel]
    build: deploy/kannel
    # Its script refuses to start without these. Demanding them here would bind those who have no SMS.
    environment:
      LUYS_KANNEL_USER: ${LUYS_KANNEL_USER:-}
      LUYS_KANNEL_PASSWORD: ${LUYS_KANNEL_PASSWORD:-}
      LUYS_SMS_INBOUND_KEY: ${LUYS_SMS_INBOUND_KEY:-}
    volumes: ["kannel:/var/spool/kannel"]
    secrets: [operator]
    restart: unless-stopped
    stop_grace_period: 30s
    depends_on:
      proxy: {condition: service_healthy}
    healthcheck:
      test: [CMD, bash, -c, ": </dev/tcp/127.0.0.1/13013"]
      interval: 10s

  # For one-off commands: docker compose run --rm tools luys check
  tools:
    <<: *luys
    profiles: [tools]
    command: [luys, --help]

networks:
  default:
    ipam:
      config:
        - {subnet: 172.29.80.0/24, ip_range: 172.29.80.128/25}

volumes:
  database:
  photos:
  kannel:

secrets:
  certificate: {file: deploy/secrets/certificate.pem}
  certificate_key: {file: deploy/secrets/certificate.key}
  operator: {file: deploy/secrets/operator.conf}
