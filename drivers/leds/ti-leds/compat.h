/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The drivers are written for the newest kernel; this header carries them back
 * to 6.1. Stable and vendor trees backport, so nothing here looks at a version
 * number. The Makefile finds the TI_LEDS_HAVE_* features in the kernel's headers.
 */
#ifndef TI_LEDS_COMPAT_H
#define TI_LEDS_COMPAT_H

#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/led-class-multicolor.h>
#include <linux/leds.h>
#include <linux/pwm.h>

#ifndef TI_LEDS_HAVE_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

#ifndef TI_LEDS_HAVE_PWM_APPLY_MIGHT_SLEEP
#define pwm_apply_might_sleep pwm_apply_state
#endif

#ifndef TI_LEDS_HAVE_PWMCHIP_ALLOC
static inline struct pwm_chip *devm_pwmchip_alloc(struct device *dev, unsigned int npwm,
						  size_t priv)
{
	struct pwm_chip *chip = devm_kzalloc(dev, ALIGN(sizeof(*chip), 8) + priv, GFP_KERNEL);

	if (!chip)
		return ERR_PTR(-ENOMEM);
	chip->dev = dev;
	chip->npwm = npwm;
	return chip;
}

static inline void *pwmchip_get_drvdata(struct pwm_chip *chip)
{
	return (void *)chip + ALIGN(sizeof(*chip), 8);
}
#endif

/* The first releases of 6.1 take another kind of function, and do without. */
#ifdef TI_LEDS_HAVE_PWM_GET_STATE_VOID
#define TI_LEDS_PWM_GET_STATE(function) (0 ? (void *)(function) : NULL)
#else
#define TI_LEDS_PWM_GET_STATE(function) function
#endif

/* The member of struct i2c_driver for a probe function that takes only the client. */
#ifdef TI_LEDS_HAVE_I2C_PROBE_NEW
#define TI_LEDS_I2C_PROBE probe_new
#else
#define TI_LEDS_I2C_PROBE probe
#endif

#ifdef TI_LEDS_HAVE_UEVENT_CONST
#define TI_LEDS_UEVENT_CONST const
#else
#define TI_LEDS_UEVENT_CONST
#endif

/* Older kernels take GPIO setters that return nothing. */
#ifdef TI_LEDS_HAVE_GPIO_SET_VOID
#define TI_LEDS_GPIO_SETTERS(one, many)						\
static void one##_void(struct gpio_chip *gc, unsigned int line, int value)	\
{										\
	one(gc, line, value);							\
}										\
										\
static void many##_void(struct gpio_chip *gc, unsigned long *mask, unsigned long *bits) \
{										\
	many(gc, mask, bits);							\
}

#define TI_LEDS_GPIO_SETTER(function) function##_void
#define TI_LEDS_GPIO_SET_CAN_FAIL false
#else
#define TI_LEDS_GPIO_SETTERS(...)
#define TI_LEDS_GPIO_SETTER(function) function
#define TI_LEDS_GPIO_SET_CAN_FAIL true
#endif

static inline void ti_leds_set_color(struct led_classdev *cdev, u32 color)
{
#ifdef TI_LEDS_HAVE_LED_COLOR
	cdev->color = color;
#endif
}

/* Older kernels pass on any intensity. */
static inline void ti_leds_set_max_intensity(struct mc_subled *subled, unsigned int intensity)
{
#ifdef TI_LEDS_HAVE_MAX_INTENSITY
	subled->max_intensity = intensity;
#endif
}

#endif
