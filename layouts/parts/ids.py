"""The id of every component that a callback or a script reaches."""

# The regions that the `page` callback fills.
HEADER = "header"
NOTICES = "notices"
LESSON = "lesson"
SIDEBAR = "sidebar"
VERDICT = "verdict"
TABS = "tabs"
TOOLBAR = "toolbar"
EDITOR = "editor"  # of a user's own text. It stays when the view has no result
VIEW = "view"
FOOTER = "footer"
DIALOG = "dialog"
AFTER_SLIDERS = "after-sliders"  # the rest of a lesson's step
LATER = "later"  # the slow part of a view, which may lag behind the sliders. Its channel has this name too

# Each channel is a callback from its request store to its answer store; see assets/10-channel.js.
CHANNELS = ("page", "later", "export", "upload", "probe")


def request(channel: str) -> str:
    return f"{channel}-request"


def answer(channel: str) -> str:
    return f"{channel}-answer"
