# SPDX-License-Identifier: GPL-2.0-only

# Every way of building outside a kernel tree comes through here. Cleaning reads no configuration.
ifneq ($(filter %/auto.conf,$(MAKEFILE_LIST)),)
ifneq ($(filter 2.% 3.% 4.% 5.% 6.0,$(VERSION).$(PATCHLEVEL)),)
$(error ti-leds needs Linux 6.1 or later, and this kernel is $(VERSION).$(PATCHLEVEL))
else ifeq ($(CONFIG_LEDS_CLASS),)
$(error ti-leds needs CONFIG_LEDS_CLASS, which this kernel lacks)
else ifeq ($(CONFIG_I2C)$(CONFIG_SPI_MASTER),)
$(error ti-leds needs CONFIG_I2C or CONFIG_SPI_MASTER, and this kernel has neither)
endif
endif

obj-m += drivers/leds/

# The test bench, which scripts/vm/modules asks for
obj-$(TI_LEDS_TESTS) += kunit/
