FROM python:3.11-slim-bookworm AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/venv \
    && /opt/venv/bin/pip install --no-cache-dir --constraint requirements.lock .

FROM python:3.11-slim-bookworm
# pg_dump and pg_restore, for the two scripts. Debian 12 has version 15, as the Compose file does.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends postgresql-client \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --create-home luys \
    && install --directory --owner luys --group luys /data
COPY --from=build /opt/venv /opt/venv
WORKDIR /opt/luys
COPY deploy/backup deploy/restore deploy/libpq deploy/
ENV PATH=/opt/venv/bin:$PATH LUYS_DATA_DIR=/data
USER 10001:10001
EXPOSE 8080
CMD ["luys", "serve", "--host", "0.0.0.0", "--port", "8080"]
