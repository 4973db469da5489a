# SPDX-License-Identifier: GPL-2.0-only
# What the kernel's headers offer, as flags for compat.h.

# $(call ti-leds-has,FEATURE,header,regular expression)
ti-leds-has = $(shell grep -sqE '$(3)' $(srctree)/include/linux/$(2) && echo -DTI_LEDS_HAVE_$(1))

ti-leds-features := \
	$(call ti-leds-has,GPIO_SET_VOID,gpio/driver.h,void[[:space:]]+.\*set_multiple[^_]) \
	$(call ti-leds-has,HRTIMER_SETUP,hrtimer.h,void hrtimer_setup[^_]) \
	$(call ti-leds-has,I2C_PROBE_NEW,i2c.h,\*probe_new) \
	$(call ti-leds-has,LED_COLOR,leds.h,unsigned int color;) \
	$(call ti-leds-has,MAX_INTENSITY,led-class-multicolor.h,unsigned int max_intensity;) \
	$(call ti-leds-has,PWMCHIP_ALLOC,pwm.h,devm_pwmchip_alloc) \
	$(call ti-leds-has,PWM_GET_STATE_VOID,pwm.h,void .\*get_state) \
	$(call ti-leds-has,UEVENT_CONST,device.h,\*uevent..const) \
	$(call ti-leds-has,PWM_APPLY_MIGHT_SLEEP,pwm.h,int pwm_apply_might_sleep)
