# SPDX-License-Identifier: GPL-2.0-only

include $(dir $(lastword $(MAKEFILE_LIST)))ti-leds/features.mk
ccflags-y += $(ti-leds-features)

# Outside a kernel tree there is no Kconfig: build every driver whose bus the kernel has.
ifneq ($(KBUILD_EXTMOD),)
CONFIG_LEDS_TI_CORE	:= m
CONFIG_LEDS_LP3943	:= $(if $(CONFIG_I2C),m)
CONFIG_LEDS_TCA6507	:= $(if $(CONFIG_I2C),m)
CONFIG_LEDS_TLC59208F	:= $(if $(CONFIG_I2C),m)
CONFIG_LEDS_TLC6C5816	:= $(if $(CONFIG_SPI_MASTER),m)
endif

obj-$(CONFIG_LEDS_TI_CORE)	+= ti-leds.o
ti-leds-y			:= $(addprefix ti-leds/,brightness.o check.o class.o copy.o core.o debugfs.o \
				   duty.o fit.o led.o pace.o pattern.o plan.o plan-generators.o \
				   plan-levels.o plan-varying.o plan-waves.o player.o pm.o power.o \
				   properties.o queue.o roles.o shape.o sync.o takeover.o tree.o wish.o)
ti-leds-$(CONFIG_GPIOLIB)	+= ti-leds/gpio.o
ti-leds-$(CONFIG_I2C)		+= ti-leds/i2c.o
ti-leds-$(CONFIG_PWM)		+= ti-leds/pwm.o

obj-$(CONFIG_LEDS_LP3943)	+= leds-lp3943.o
obj-$(CONFIG_LEDS_TCA6507)	+= leds-tca6507.o
obj-$(CONFIG_LEDS_TLC59208F)	+= leds-tlc59208f.o
obj-$(CONFIG_LEDS_TLC6C5816)	+= leds-tlc6c5816.o
leds-tlc6c5816-y		:= $(addprefix leds-tlc6c5816-,chain.o core.o diag.o link.o status.o)
