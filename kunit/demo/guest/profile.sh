# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# What the user's first shell reads. A shell started from it gets the commands alone.

export ENV=/demo/commands.sh
# shellcheck source=kunit/demo/guest/commands.sh
. $ENV

stage shell
echo "Your turn. Type 'help' for things to try, and 'exit' to leave."
