# SPDX-License-Identifier: GPL-2.0-only
# Build the suites of the pure code as programs for this machine, in OUT.
#
# usage: make -f kunit/host/Makefile OUT=FOLDER FOLDER/SUITE...

here := $(dir $(lastword $(MAKEFILE_LIST)))
OUT ?= .build/host
SANITIZE ?= -fsanitize=address,undefined -fno-sanitize-recover=all

# A suite that only runs on the host is here, and one that is a KUnit suite too is above.
vpath %.c $(here) $(here)..

empty := $(addprefix $(OUT)/linux/,$(addsuffix .h,bitfield bitops bits ctype export jhash kref ktime \
	leds math math64 minmax module slab string))
flags := -std=gnu11 -D_GNU_SOURCE -O2 -g -Wall -Werror -Wno-unused-function -MMD -MP $(SANITIZE) \
	-I$(OUT) -include $(here)kernel.h

$(OUT)/%: $(OUT)/test-%.o $(OUT)/main.o $(OUT)/chips.o
	$(CC) $(SANITIZE) -o $@ $^ -lm

$(OUT)/%.o: %.c $(here)Makefile | $(empty) $(OUT)/kunit/test.h
	$(CC) $(flags) -DKBUILD_MODNAME='"$*"' -c -o $@ $<

$(empty):
	mkdir -p $(@D) && touch $@

$(OUT)/kunit/test.h:
	mkdir -p $(@D) && echo '#include "$(abspath $(here))/kunit.h"' >$@

.SECONDARY:
-include $(wildcard $(OUT)/*.d)
