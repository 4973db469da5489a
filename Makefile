# SPDX-License-Identifier: GPL-2.0-only
# The commands that people type. The work is done in scripts/.

# Yocto names the kernel with KERNEL_SRC. Its O= and the rest reach the kernel's make by themselves.
KDIR ?= $(or $(KERNEL_SRC),/lib/modules/$(shell uname -r)/build)

# There depmod prefers our leds-tca6507 to the kernel's. Linux 6.1 would choose "extra".
INSTALL_MOD_DIR ?= updates

.PHONY: modules modules_install overlays install uninstall deb demo test soak test-no-write bench coverage lint \
	matrix check-overlays patches docs clean help vm-host

modules: ## build the drivers against KDIR or KERNEL_SRC (honours O, ARCH, CROSS_COMPILE)
modules_install: ## copy the built modules, and nothing else (honours INSTALL_MOD_PATH)
modules modules_install:
	@test -d "$(KDIR)" || { echo "No kernel headers in $(KDIR). Install them, set KDIR," \
		"or run 'sudo make install', which gets them." >&2; exit 1; }
	$(MAKE) -C "$(KDIR)" M="$(CURDIR)" INSTALL_MOD_DIR="$(INSTALL_MOD_DIR)" $@

overlays: ## compile the Raspberry Pi overlays into .build/overlays
	@scripts/packaging/overlays

install: ## install through DKMS, with the overlays and tools (honours DESTDIR)
	@scripts/packaging/install

uninstall: ## remove all that install put in place
	@scripts/packaging/uninstall

deb: ## build the ti-leds-dkms package in .build
	@scripts/packaging/deb

# These are written in Python, which a fresh system may lack.
demo test soak test-no-write bench coverage: vm-host
vm-host:
	@scripts/vm/host

demo: ## run the drivers in a virtual machine (OVERLAY=my.dts, VCD=pins.vcd)
	@kunit/demo/demo

test: ## run the tests (ONLY=suite or chip, KERNEL=6.1, KSRC=tree, SEED=n)
	@scripts/test

soak: ## run the random tests and the races for long, then all suites on 6.1 (SEED=n)
	@scripts/test --soak
	@[ -n "$(ONLY)$(KERNEL)$(KSRC)" ] || KERNEL=6.1 scripts/test

test-no-write: ## check that the tests of light fail if the drivers write nothing
	@scripts/vm/test-no-write

bench: ## measure the bus traffic beside the kernel's own drivers
	@kunit/bench/bench

coverage: ## report the drivers' line and branch coverage
	@scripts/vm/coverage

lint: ## check style, types and bindings
	@scripts/checks/lint

matrix: ## compile for every supported kernel, architecture and configuration
	@scripts/checks/matrix

check-overlays: ## try every overlay parameter with dtmerge (BASE=board.dtb)
	@scripts/checks/check-overlays

patches: ## write a series for the LED maintainers into .build/patches
	@bash -c '. scripts/lib.sh && need python3'
	@scripts/upstream/patches

docs: ## build the manual into .build/docs
	@scripts/checks/docs

clean: ## remove what was built here; the kernel cache stays
	@scripts/packaging/clean

help: ## show this list
	@sed -n 's/^\([a-z_-]*\):.*## /\1\t/p' Makefile | expand -t 17
