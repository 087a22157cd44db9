# Read by deploy/backup and deploy/restore.

# Rewrites $url for PostgreSQL's own tools, which lack a few of the parameters that Luys takes.
prepare_for_libpq() {
  local pairs=() pair kept="" pooler="" source
  url=${url/#postgresql+asyncpg:/postgresql:}
  if [[ $url == *\?* ]]; then IFS='&' read -ra pairs <<<"${url#*\?}"; fi
  for pair in ${pairs[@]+"${pairs[@]}"}; do
    case $pair in
      pgbouncer=*) pooler=${pair#*=} ;;
      prepared_statement_cache_size=* | command_timeout=*) ;;
      ssl=*) kept+="&sslmode=${pair#*=}" ;;
      *) kept+="&$pair" ;;
    esac
  done
  # Of several hosts, take the primary: a standby may be behind, and cannot be restored into.
  if [[ ${url##*@} == *,* ]]; then kept="&target_session_attrs=read-write${kept/&target_session_attrs=any/}"; fi
  url=${url%%\?*}${kept:+?${kept#&}}

  # pg_dump and pg_restore change their session's settings, which a pooler would hand on to Luys.
  # A pooler shows itself by refusing or dropping a setting that is sent on connecting.
  psql -XAt --no-password -c "" "$url"
  [ "$pooler" != false ] || return 0
  source=$(PGGEQO=on psql -XAt --no-password -c "SELECT source FROM pg_settings WHERE name = 'geqo'" "$url" 2>/dev/null) || true
  [ "$source" = client ] ||
    fail "LUYS_DATABASE_URL leads to a pooler such as PgBouncer. Name PostgreSQL itself here, or add pgbouncer=false if it pools by session."
}
