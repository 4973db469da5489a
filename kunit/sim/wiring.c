// SPDX-License-Identifier: GPL-2.0-only
/* Put a model where a device appears, and wire it as the device's node says. */

#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/of.h>
#include <linux/pm_domain.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include "sim.h"

#define SIM_MAX_UNITS	64

static const struct sim_model * const sim_models[] = { SIM_MODEL_POINTERS };

/* A chip's own model, or else one that stands in for it */
static const struct sim_model *sim_model_for(const char *name)
{
	const struct sim_model *found = NULL;

	for (int i = 0; i < ARRAY_SIZE(sim_models); i++) {
		const struct sim_model *model = sim_models[i];
		int place = match_string(model->names, ARRAY_SIZE(model->names), name);

		if (!place || (place > 0 && !found))
			found = model;
	}
	return found;
}

/* The line or channel that @property names on one of the board's own controllers, or -1. */
static int sim_follow(struct device_node *node, const char *property, const char *compatible)
{
	struct device_node *target = NULL;
	u32 index = -1;

	if (of_device_is_available(node))
		target = of_parse_phandle(node, property, 0);
	if (of_device_is_compatible(target, compatible))
		of_property_read_u32_index(node, property, 1, &index);
	of_node_put(target);
	return index;
}

static int sim_gpio_of(struct device_node *node, const char *property)
{
	return sim_follow(node, property, "ti-leds,sim-gpio");
}

static void sim_wire_supply(struct sim_chip *chip, struct device_node *node)
{
	struct device_node *supply = of_parse_phandle(node, "vcc-supply", 0) ?:
				     of_parse_phandle(node, "vdd-supply", 0);

	chip->lines[SIM_SUPPLY] = max(sim_gpio_of(supply, "gpio"), sim_gpio_of(supply, "gpios"));
	chip->supply_is_low = supply && !of_property_read_bool(supply, "enable-active-high");
	of_node_put(supply);
}

static void sim_wire(struct sim_chip *chip, struct device_node *node)
{
	u32 error = -1;

	sim_wire_supply(chip, node);
	chip->lines[SIM_ENABLE] = max(sim_gpio_of(node, "enable-gpios"),
				      sim_gpio_of(node, "enable-gpio"));
	chip->lines[SIM_RESET] = max(sim_gpio_of(node, "reset-gpios"),
				     sim_gpio_of(node, "reset-gpio"));
	of_property_read_u32(node, "interrupts", &error);
	chip->lines[SIM_ERROR] = max_t(int, error, sim_gpio_of(node, "interrupts-extended"));

	for (int gate = 0; gate < 2; gate++) {
		struct device_node *bank = of_get_child_by_name(node, gate ? "bank-1" : "bank-0");
		struct device_node *wired = of_device_is_available(bank) ? bank : NULL;

		chip->lines[SIM_GATE1 + gate] = sim_gpio_of(wired, "gate-gpios");
		chip->pwms[gate] = sim_follow(wired, "pwms", "ti-leds,sim-pwm");
		of_node_put(bank);
	}
}

static void sim_work(struct work_struct *work)
{
	sim_update(container_of(work, struct sim_chip, work));
}

static enum hrtimer_restart sim_timer(struct hrtimer *timer)
{
	queue_work(system_highpri_wq, &container_of(timer, struct sim_chip, timer)->work);
	return HRTIMER_NORESTART;
}

static struct sim_chip *sim_create(struct device *dev, const struct sim_model *model)
{
	/* The bench must come through the allocation failures that tests aim at a driver. */
	const gfp_t gfp = GFP_KERNEL | __GFP_NOFAIL;
	struct sim_chip *chip;
	u32 units = max(of_property_count_strings(dev->of_node, "ti,chain-parts"), 1);

	of_property_read_u32(dev->of_node, "#daisy-chained-devices", &units);
	of_property_read_u32(dev->of_node, "ti-leds,sim-chips", &units);

	chip = kzalloc(sizeof(*chip), gfp);
	chip->model = model;
	chip->units = model->shift ? clamp_t(u32, units, 1, SIM_MAX_UNITS) : 1;
	chip->num_pins = chip->units * model->pins;
	chip->pins = __vmalloc(chip->num_pins * sizeof(*chip->pins), gfp | __GFP_ZERO);
	chip->closed.pins = __vmalloc(chip->num_pins * sizeof(*chip->pins), gfp);
	chip->trace = __vmalloc(SIM_TRACE_LEN * sizeof(*chip->trace), gfp);
	chip->state = __vmalloc(chip->units * model->state_size, gfp | __GFP_ZERO);
	if (model->populate)
		chip->num_pins = model->populate(chip, dev->of_node);
	chip->bus = sim_locate(dev, &chip->branch);
	chip->now = ktime_get_boottime();
	strscpy(chip->name, dev_name(dev), sizeof(chip->name));
	INIT_WORK(&chip->work, sim_work);
	hrtimer_setup(&chip->timer, sim_timer, CLOCK_BOOTTIME, HRTIMER_MODE_ABS);
	return chip;
}

/* @dev has appeared on a simulated bus. */
void sim_plug(struct device *dev, const char *name, u16 address)
{
	const struct sim_model *model = sim_model_for(name);
	struct sim_chip *chip = sim_find(dev_name(dev));
	bool new = !chip;

	if (!model)
		return;
	if (new)
		chip = sim_create(dev, model);
	if (sim_knobs.power_domain)
		dev_pm_domain_set(dev, &sim_domain);

	mutex_lock(&sim_lock);
	sim_wire(chip, dev->of_node);
	if (new) {
		chip->address = address;
		chip->unplugged = sim_knobs.absent;
		model->reset(chip);
		list_add_tail(&chip->list, &sim_chips);
	}
	sim_run(chip, ktime_get_boottime());
	sim_check_power(chip);
	if (new) {
		/* It has been on the board for ever. */
		chip->supplied_at = 0;
		chip->running_at = 0;
	}
	mutex_unlock(&sim_lock);

	if (new)
		sim_debugfs_add(chip);
}

void sim_unplug_all(void)
{
	struct sim_chip *chip, *next;
	LIST_HEAD(gone);

	mutex_lock(&sim_lock);
	list_splice_init(&sim_chips, &gone);
	list_for_each_entry(chip, &gone, list)
		chip->running = false;
	mutex_unlock(&sim_lock);

	list_for_each_entry_safe(chip, next, &gone, list) {
		debugfs_remove(chip->debugfs);
		hrtimer_cancel(&chip->timer);
		cancel_work_sync(&chip->work);
		vfree(chip->state);
		vfree(chip->trace);
		vfree(chip->closed.pins);
		vfree(chip->pins);
		kfree(chip);
	}
}
