#!/bin/sh
# As root on Debian, installs what the tests need and PATH lacks: a browser and nginx.
set -eu
has() { for name in "$@"; do command -v "$name" >/dev/null && return 0; done; return 1; }
PATH="$PATH:/usr/sbin"

wanted=""
has chromium-headless-shell chromium chromium-browser google-chrome google-chrome-stable chrome ||
    wanted="chromium-headless-shell"
has nginx || wanted="$wanted nginx-light"

if [ -n "$wanted" ] && [ "$(id -u)" = 0 ] && grep -qs '^ID=debian' /etc/os-release; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $wanted fonts-dejavu-core
fi
