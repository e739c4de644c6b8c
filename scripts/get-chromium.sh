#!/bin/sh
# Installs Debian's Chromium for the portal's tests, unless it is there already.
set -eu

command -v chromium >/dev/null && exit
if [ "$(id -u)" != 0 ] || ! command -v apt-get >/dev/null; then
    echo "The portal's tests need Chromium. Install it, so that the command 'chromium' is on PATH." >&2
    exit 1
fi
export DEBIAN_FRONTEND=noninteractive
apt-get update -qq
apt-get install -y -qq --no-install-recommends chromium fonts-liberation >/dev/null
