#!/bin/sh
# Installs what `make test-browsers` drives: Debian's Firefox and WebKit, and Chromium 109 into .browsers.
set -eu

wanted=""
command -v firefox-esr >/dev/null || wanted="firefox-esr"
command -v WebKitWebDriver >/dev/null || wanted="$wanted webkit2gtk-driver"
command -v xvfb-run >/dev/null || wanted="$wanted xvfb xauth"
command -v pdftoppm >/dev/null || wanted="$wanted poppler-utils"

if [ -n "$wanted" ]; then
    if [ "$(id -u)" != 0 ] || ! grep -qs '^ID=debian' /etc/os-release; then
        echo "make test-browsers needs Debian's packages $wanted. Install them, or run it as root on Debian." >&2
        exit 1
    fi
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $wanted fonts-dejavu-core
fi

# This npm package holds a headless Chromium for x86-64 alone, packed with Brotli.
if [ "$(uname -m)" = x86_64 ] && [ ! -x .browsers/chromium-109/chromium ]; then
    mkdir -p .browsers/chromium-109
    cd .browsers/chromium-109
    tar -xzf "$(npm pack --silent @sparticuz/chromium@109.0.6)"
    unpack='import sys, brotli; sys.stdout.buffer.write(brotli.decompress(sys.stdin.buffer.read()))'
    python -c "$unpack" < package/bin/swiftshader.tar.br | tar -x
    python -c "$unpack" < package/bin/chromium.br > chromium
    rm -r package ./*.tgz
    chmod +x chromium
fi
