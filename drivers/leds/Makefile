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
ti-leds-y			:= ti-leds/core.o ti-leds/debugfs.o
ti-leds-y			+= $(addprefix ti-leds/probe/,default-pattern.o led.o properties.o \
				   spare-outputs.o takeover.o tree.o)
ti-leds-y			+= $(addprefix ti-leds/wish/,brightness.o class.o lines.o snapshot.o \
				   wish.o)
ti-leds-y			+= $(addprefix ti-leds/pattern/,duty.o fit.o pattern.o player.o shape.o \
				   table.o)
ti-leds-y			+= $(addprefix ti-leds/plan/,fades.o levels.o needs.o plan.o search.o \
				   settings.o share.o sources.o waves.o)
ti-leds-y			+= $(addprefix ti-leds/sync/,pace.o pm.o power.o power-loss.o queue.o \
				   sync.o)
ti-leds-$(CONFIG_GPIOLIB)	+= ti-leds/wish/gpio.o
ti-leds-$(CONFIG_I2C)		+= ti-leds/sync/i2c.o
ti-leds-$(CONFIG_LEDS_TRIGGERS)	+= ti-leds/wish/color-trigger.o
ti-leds-$(CONFIG_PWM)		+= ti-leds/wish/pwm.o

obj-$(CONFIG_LEDS_LP3943)	+= leds-lp3943.o
obj-$(CONFIG_LEDS_TCA6507)	+= leds-tca6507.o
obj-$(CONFIG_LEDS_TLC59208F)	+= leds-tlc59208f.o
obj-$(CONFIG_LEDS_TLC6C5816)	+= leds-tlc6c5816.o
leds-tlc6c5816-y		:= $(addprefix leds-tlc6c5816-,chain.o core.o diag.o link.o status.o)
