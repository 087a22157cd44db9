FROM debian:bookworm-slim
RUN apt-get update \
    && apt-get install --yes --no-install-recommends kannel \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group gateway \
    && install --directory --owner gateway --group gateway /var/spool/kannel
COPY start /usr/local/bin/start-kannel
USER 10001:10001
EXPOSE 13013
CMD ["start-kannel"]
