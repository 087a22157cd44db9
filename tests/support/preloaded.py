"""Everything that `luys serve` imports, for the process that replicas are forked from."""

import gc


def _preload():
    import api.cli
    import api.server  # noqa: F401
    import bot.telegram.channel  # noqa: F401
    from api.console.app import all_routes
    from api.rest.app import all_operations
    from bot.registry import all_topics
    from core.jobs.registry import all_jobs

    for discover in (all_routes, all_operations, all_topics, all_jobs):
        discover()


gc.disable()  # Importing makes many objects and little garbage.
_preload()
gc.freeze()  # Or each fork would search all of this for garbage.
gc.enable()
