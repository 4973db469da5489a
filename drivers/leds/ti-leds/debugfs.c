// SPDX-License-Identifier: GPL-2.0-only
/* A file per chip that shows each LED's wish, what it really gets, and who holds what. */

#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include "internal.h"

static struct dentry *ti_leds_debugfs_root;

static void ti_leds_show_wave(struct seq_file *s, const struct ti_leds_wave *wave)
{
	const u32 *ms = wave->ms;

	if (ti_leds_is_blink(wave))
		seq_printf(s, " blink %u/%u", ms[TI_LEDS_ON], ms[TI_LEDS_OFF]);
	else
		seq_printf(s, " pattern %u/%u/%u/%u/%u", ms[TI_LEDS_RISE], ms[TI_LEDS_ON],
			   ms[TI_LEDS_FALL], ms[TI_LEDS_OFF], ms[TI_LEDS_OFF2]);
}

static void ti_leds_show_generator(struct seq_file *s, const struct ti_leds *leds, int g)
{
	const struct ti_leds_generator *gen = &leds->core->sync.plan.gens[g];
	unsigned int i;

	seq_printf(s, "generator %d:%s", g, leds->board.banks[g] ? " reserved," : "");
	if (!gen->users) {
		seq_puts(s, gen->pwm ? " PWM\n" : " free\n");
		return;
	}

	if (gen->at_master)
		seq_puts(s, " master level");
	else
		seq_printf(s, " level %u", gen->level);
	if (gen->wave_users)
		ti_leds_show_wave(s, &gen->wave);
	if (gen->wave_users && !gen->running)
		seq_puts(s, ", not ready");
	seq_puts(s, ", held by outputs");
	for_each_set_bit(i, &gen->users, TI_LEDS_MAX_SHARED)
		seq_printf(s, " %u", i);
	seq_putc(s, '\n');
}

static void ti_leds_show_output(struct seq_file *s, const struct ti_leds *leds, unsigned int output)
{
	enum ti_leds_role role = leds->core->sync.wishes.requests[output].role;
	const struct ti_leds_pin *pin = &leds->core->sync.plan.pins[output];
	const struct ti_leds_board *board = &leds->board;

	if (output >= board->num_outputs)
		seq_printf(s, ", generator %u shows %u", output - board->num_outputs, pin->level);
	else
		seq_printf(s, ", output %u shows %u", output,
			   pin->on_wave ? pin->level : ti_leds_flip(board, output, pin->level));
	if (role != TI_LEDS_LED)
		seq_puts(s, role == TI_LEDS_PWM ? " as a PWM" : " as a GPIO line");
	if (pin->gen != TI_LEDS_NONE)
		seq_printf(s, " by generator %d", pin->gen);
}

static void ti_leds_show_led(struct seq_file *s, const struct ti_led *led)
{
	struct ti_leds_core *core = led->core;
	struct ti_leds_wish wish;
	bool on_chip;

	spin_lock_irq(&core->queue.lock);
	wish = led->wish;
	spin_unlock_irq(&core->queue.lock);
	on_chip = ti_leds_is_on_chip(led);

	seq_printf(s, "led %s: wish %u", led->mc.led_cdev.name, wish.brightness);
	if (ti_leds_has_pattern(&wish)) {
		if (ti_leds_cycle_ms(&wish.asked))
			ti_leds_show_wave(s, on_chip ? &wish.wave : &wish.asked);
		else
			seq_printf(s, " pattern of %llu ms", wish.pattern.length_ms);
		seq_puts(s, on_chip ? " on the chip" : " on the host");
	}
	for (unsigned int i = 0; i < led->mc.num_colors; i++)
		ti_leds_show_output(s, core->leds, ti_leds_channel(led, i));
	seq_putc(s, '\n');
}

static int ti_leds_debug_show(struct seq_file *s, void *unused)
{
	struct ti_leds *leds = s->private;
	const struct ti_leds_sync *sync = &leds->core->sync;
	struct ti_led *led;

	mutex_lock(&leds->io);
	seq_printf(s, "chip %s: %s\n", leds->board.chip->name,
		   sync->retry_ms || leds->unresponsive ? "unreachable" :
		   sync->asleep ? "asleep" : "awake");
	if (sync->wishes.percent != TI_LEDS_UNSCALED)
		seq_printf(s, "brightness: %u\n", sync->wishes.percent);
	for (int g = 0; g < leds->board.chip->num_generators; g++)
		ti_leds_show_generator(s, leds, g);
	list_for_each_entry(led, &leds->core->list, entry)
		ti_leds_show_led(s, led);
	mutex_unlock(&leds->io);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(ti_leds_debug);

static void ti_leds_debugfs_remove(void *file)
{
	debugfs_remove(file);
}

int ti_leds_debugfs_add(struct ti_leds *leds)
{
	struct dentry *file = debugfs_create_file(dev_name(leds->dev), 0444, ti_leds_debugfs_root,
						  leds, &ti_leds_debug_fops);

	return devm_add_action_or_reset(leds->dev, ti_leds_debugfs_remove, file);
}

void ti_leds_debugfs_init(void)
{
	ti_leds_debugfs_root = debugfs_create_dir("ti-leds", NULL);
}

void ti_leds_debugfs_exit(void)
{
	debugfs_remove(ti_leds_debugfs_root);
}
