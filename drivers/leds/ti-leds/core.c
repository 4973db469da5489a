// SPDX-License-Identifier: GPL-2.0-only
/* The life of a chip: probe, shutdown and unbind. */

#include <linux/delay.h>
#include <linux/module.h>
#include <linux/panic_notifier.h>

#include "internal.h"

/* A supply may still be ramping. This leaves time to refuse an absent chip within 200 ms. */
#define TI_LEDS_FIND_MS		150
#define TI_LEDS_FIND_STEP_US	10000

#define TI_LEDS_HAS_TRIGGER \
	(IS_ENABLED(CONFIG_LEDS_TRIGGERS) && IS_REACHABLE(CONFIG_LEDS_CLASS_MULTICOLOR))

static void ti_leds_free(void *data)
{
	struct ti_leds *leds = data;
	struct ti_leds_core *core = leds->core;
	struct ti_leds_board *board = &leds->board;
	struct ti_led *led, *next;

	list_for_each_entry_safe(led, next, &core->list, entry)
		ti_leds_free_led(led);
	for (unsigned int i = 0; i < board->num_outputs; i++)
		fwnode_handle_put(board->outputs[i].node);
	for (int g = 0; g < TI_LEDS_MAX_GENERATORS; g++)
		fwnode_handle_put(board->banks[g]);
	mutex_destroy(&leds->io);
	lockdep_unregister_key(&core->io_key);
}

/* Allocate the arrays that have an entry for each output. */
static int ti_leds_alloc(struct device *dev, struct ti_leds_board *board, struct ti_leds_sync *sync)
{
	unsigned int n = ti_leds_num_entries(board);

	board->outputs = devm_kcalloc(dev, n, sizeof(*board->outputs), GFP_KERNEL);
	sync->wishes.requests = devm_kcalloc(dev, n, sizeof(*sync->wishes.requests), GFP_KERNEL);
	sync->plan.pins = devm_kcalloc(dev, n, sizeof(*sync->plan.pins), GFP_KERNEL);
	sync->spare_pins = devm_kcalloc(dev, n, sizeof(*sync->spare_pins), GFP_KERNEL);
	if (!board->outputs || !sync->wishes.requests || !sync->plan.pins || !sync->spare_pins)
		return -ENOMEM;

	for (unsigned int i = 0; i < n; i++) {
		board->outputs[i].bank = TI_LEDS_NONE;
		board->outputs[i].limit = TI_LEDS_FULL;
		sync->plan.pins[i].gen = TI_LEDS_NONE;
	}
	sync->plan.return_at = KTIME_MAX;
	return 0;
}

/**
 * ti_leds_init() - read a chip's device tree, and get its pins and supply
 * @leds: zeroed and device-managed; becomes the device's driver data
 * @dev: the chip's device
 * @chip: its kind
 * @num_outputs: how many outputs it has
 * @image: what its encode() is to fill in
 *
 * No output changes. The driver may then check the outputs and banks against
 * rules of its own, before it calls ti_leds_start().
 *
 * Return: 0, or an error that has been logged.
 */
int ti_leds_init(struct ti_leds *leds, struct device *dev, const struct ti_leds_chip *chip,
		 unsigned int num_outputs, void *image)
{
	unsigned int most = chip->dim_waves ? TI_LEDS_MAX_DIM_WAVES : TI_LEDS_MAX_SHARED;
	struct ti_leds_core *core = devm_kzalloc(dev, sizeof(*core), GFP_KERNEL);

	if (chip->wave_gens && num_outputs > most)
		return dev_err_probe(dev, -EINVAL, "%u outputs cannot share generators; %u can\n",
				     num_outputs, most);

	leds->board = (struct ti_leds_board) { .chip = chip, .num_outputs = num_outputs };
	if (!core || ti_leds_alloc(dev, &leds->board, &core->sync))
		return -ENOMEM;

	leds->dev = dev;
	leds->core = core;
	leds->image = image;
	lockdep_register_key(&core->io_key);
	__mutex_init(&leds->io, "ti_leds.io", &core->io_key);
	core->leds = leds;
	INIT_LIST_HEAD(&core->list);
	ti_leds_queue_init(&core->queue, ti_leds_work);
	dev_set_drvdata(dev, leds);

	return devm_add_action_or_reset(dev, ti_leds_free, leds) ?: ti_leds_read_tree(leds) ?:
	       ti_leds_power_get(leds) ?: ti_leds_pace_get(leds);
}
EXPORT_SYMBOL_GPL(ti_leds_init);

/**
 * ti_leds_shutdown() - leave the chip as it is to stay, and stop the worker
 * @dev: the chip's device
 *
 * Darkens every LED that lacks retain-state-shutdown. Later wishes do not show,
 * but GPIO lines go on working, for gpio-poweroff and its like.
 */
void ti_leds_shutdown(struct device *dev)
{
	struct ti_leds *leds = dev_get_drvdata(dev);

	ti_leds_pm_stop(leds, ti_leds_rest_at_power_off(leds));
}
EXPORT_SYMBOL_GPL(ti_leds_shutdown);

static void ti_leds_stop(void *data)
{
	struct ti_leds *leds = data;
	struct ti_leds_core *core = leds->core;
	struct ti_led *led;

	/* First, because the LED core darkens even a retained LED as it drops the trigger. */
	ti_leds_pm_stop(leds, TI_LEDS_SLEEP_IF_DARK);
	list_for_each_entry(led, &core->list, entry) {
		ti_leds_unregister(led);
		hrtimer_cancel(&led->timer);
	}
	atomic_notifier_chain_unregister(&panic_notifier_list, &core->on_panic);
	ti_leds_power_put(leds);
}

static int ti_leds_panic(struct notifier_block *block, unsigned long action, void *data)
{
	WRITE_ONCE(container_of(block, struct ti_leds_core, on_panic)->panicked, true);
	return NOTIFY_DONE;
}

/* The worker has not started, and nothing else can reach the chip yet. */
static int ti_leds_find_chip(struct ti_leds *leds)
{
	const struct ti_leds_chip *chip = leds->board.chip;
	struct ti_leds_plan *found = &leds->core->sync.plan;
	int ret = ti_leds_power_on(leds);
	ktime_t limit;

	if (ret)
		return dev_err_probe(leds->dev, ret, "cannot switch on the supply or the pins\n");

	leds->contents = chip->read ? TI_LEDS_AS_WRITTEN : TI_LEDS_UNKNOWN;
	limit = ktime_add_ms(ktime_get_boottime(), TI_LEDS_FIND_MS);
	ret = chip->read ? chip->read(leds, found) : 0;
	/* Twice at least, however long the adapter took to give up. */
	for (bool again = ret; again; again = ret && ktime_get_boottime() < limit) {
		if (ret == -EADDRNOTAVAIL)
			return ret;
		usleep_range(TI_LEDS_FIND_STEP_US, TI_LEDS_FIND_STEP_US + 1000);
		ret = chip->read(leds, found);
	}
	leds->core->found = !ret;
	if (ret && leds->pins)
		return dev_err_probe(leds->dev, ret,
				     "the chip does not answer; the polarity of %s is a likely cause\n",
				     leds->pins);
	return ret ? dev_err_probe(leds->dev, ret, "the chip does not answer\n") : 0;
}

/**
 * ti_leds_start() - power the chip, register its LEDs, lines and PWMs, and sync
 * @leds: the chip
 *
 * Nothing is written until every LED has its default state and trigger. All is
 * undone when the device unbinds.
 *
 * Return: 0, or an error that has been logged.
 */
int ti_leds_start(struct ti_leds *leds)
{
	struct ti_leds_core *core = leds->core;
	struct ti_led *led;
	int ret;

	ret = ti_leds_use_spare_outputs(leds);
	if (ret)
		return ret;

	ti_leds_finish_properties(leds);
	list_for_each_entry(led, &core->list, entry)
		ret = ret ?: ti_leds_read_default_pattern(led);

	ret = ret ?: ti_leds_brightness_add(leds) ?: devm_add_action(leds->dev, ti_leds_stop, leds);
	if (ret)
		return ret;

	core->on_panic.notifier_call = ti_leds_panic;
	atomic_notifier_chain_register(&panic_notifier_list, &core->on_panic);

	ret = ti_leds_find_chip(leds) ?: ti_leds_take_over(core);
	if (ret)
		return ret;

	list_for_each_entry(led, &core->list, entry) {
		if (TI_LEDS_HAS_TRIGGER && ti_leds_has_colors(led))
			ti_leds_trigger_offer(&led->mc.led_cdev);
		ret = ti_leds_register(led);
		if (ret)
			return ret;
	}

	ti_leds_pm_start(leds);

	ret = ti_leds_debugfs_add(leds);
	if (IS_ENABLED(CONFIG_GPIOLIB) && core->has_lines && !ret)
		ret = ti_leds_gpio_add(leds);
	if (IS_ENABLED(CONFIG_PWM) && core->has_pwms && !ret)
		ret = ti_leds_pwm_add(leds);
	return ret;
}
EXPORT_SYMBOL_GPL(ti_leds_start);

static int __init ti_leds_module_init(void)
{
	int ret = TI_LEDS_HAS_TRIGGER ? ti_leds_trigger_register() : 0;

	if (ret)
		return ret;
	ti_leds_debugfs_init();
	return 0;
}
subsys_initcall(ti_leds_module_init);

static void __exit ti_leds_module_exit(void)
{
	ti_leds_debugfs_exit();
	if (TI_LEDS_HAS_TRIGGER)
		ti_leds_trigger_unregister();
}
module_exit(ti_leds_module_exit);

MODULE_AUTHOR("The ti-leds project");
MODULE_DESCRIPTION("Library for LED controllers whose outputs share generators");
MODULE_LICENSE("GPL");
