// SPDX-License-Identifier: GPL-2.0-only
/*
 * The link to a chain of TLC6C5816: which answers can be believed, and when to ask for one.
 *
 * The chip select's rising edge latches a frame, and loads a status that the
 * next frame shifts out. So every read is a write, and news comes a frame late:
 *
 *   frame n - 2   its outputs are what the chip then watches for faults
 *   frame n - 1   its latch loads those faults, and a CRC
 *   frame n       reads them
 *
 * The shift register has no select, so another device's traffic puts its own data
 * in place of that status, and any data can look like one. An answer therefore
 * counts only if the controller's statistics show that nobody came in between. While
 * somebody does, each frame is sent twice in one message, and the second is answered.
 *
 * One configuration in 64 has a CRC of 0. A healthy chip then answers as a dead one does,
 * and has to prove itself on another configuration that lights the same outputs.
 */

#include <linux/delay.h>
#include <linux/interrupt.h>
#include <linux/string.h>

#include "leds-tlc6c5816.h"

#define TLC6C5816_CRC_POLY	0x43

#define TLC6C5816_CHECK_MS	950
#define TLC6C5816_POLL_MS	1000
#define TLC6C5816_SHARED_MS	10000	/* after another device's traffic */
#define TLC6C5816_MAX_TRIES	12	/* in one check */
#define TLC6C5816_STRIKES	4	/* bad answers before a silent MISO is given up */
#define TLC6C5816_SURE		2	/* votes that settle which frame the CRC covers */

/* 7.3.9.3 */
static u32 tlc6c5816_crc(u32 config)
{
	u32 rest = config << 6;

	for (int bit = 29; bit >= 6; bit--)
		if (rest & BIT(bit))
			rest ^= TLC6C5816_CRC_POLY << (bit - 6);
	return rest;
}

/* Does @chip report the CRC of the frame sent @age latches ago, and no impossible flag? */
static bool tlc6c5816_chip_matches(const struct tlc6c5816_unit *chip, unsigned int age)
{
	u32 mask = TLC6C5816_CMD_ERR | TLC6C5816_CRC;

	/* A latch loads nothing into a plain register, so the last frame comes back. */
	if (tlc6c5816_is_plain(chip))
		return chip->answer == chip->sent[0];

	for (unsigned int pin = 0; pin < TLC6C5816_OUTPUTS; pin += 2)
		if (!(chip->diagnosed & TLC6C5816_DIAG(pin)))
			mask |= TLC6C5816_OPEN(pin) | TLC6C5816_SHORT(pin);
	return (chip->answer & mask) == tlc6c5816_crc(chip->sent[age]);
}

static bool tlc6c5816_matches(const struct tlc6c5816 *tlc, unsigned int age)
{
	for (unsigned int chip = 0; chip < tlc->num_chips; chip++)
		if (!tlc6c5816_chip_matches(&tlc->chips[chip], age))
			return false;
	return true;
}

/*
 * The datasheet does not say which of the last two frames the CRC covers. Either
 * will do until the chain has shown which, so that a change which was lost on the
 * wire cannot pass for long as the older frame's CRC.
 */
static bool tlc6c5816_answer_is_right(struct tlc6c5816 *tlc)
{
	int vote = tlc6c5816_matches(tlc, 0), older = tlc6c5816_matches(tlc, 1);
	bool against;

	if (vote == older)
		return vote;

	vote -= older;
	against = tlc->crc_votes * vote <= -TLC6C5816_SURE;
	if (tlc->link == TLC6C5816_GOOD)
		tlc->crc_votes = clamp(tlc->crc_votes + vote, -2 * TLC6C5816_SURE,
				       2 * TLC6C5816_SURE);
	return !against;
}

/* Could the last answer not have come from a dead line, or from a diagnosed chip that is dead? */
static bool tlc6c5816_is_proof(const struct tlc6c5816 *tlc)
{
	for (unsigned int i = 0; i < tlc->num_chips; i++)
		if (tlc->chips[i].diagnosed && !tlc->chips[i].answer)
			return false;
	return memchr_inv(tlc->rx, 0, tlc->len);
}

static void tlc6c5816_right_answer(struct tlc6c5816 *tlc)
{
	if (tlc6c5816_is_proof(tlc)) {
		if (tlc->link == TLC6C5816_BROKEN || tlc->link == TLC6C5816_DEAF)
			dev_info(tlc->leds.dev, "the chip is back\n");
		tlc->link = TLC6C5816_GOOD;
	}
	if (tlc->link == TLC6C5816_GOOD)
		tlc6c5816_read_flags(tlc);
	else
		tlc->flagged = false;
}

static void tlc6c5816_wrong_answer(struct tlc6c5816 *tlc)
{
	const char *pins = tlc->leds.pins;

	/* This frame has put things right, but a flag outlasts its cause by one more. */
	tlc->known = -1;
	if (tlc->link == TLC6C5816_DEAF)
		return;

	WRITE_ONCE(tlc->link_errors, tlc->link_errors + 1);
	tlc->needs_proof = true;
	if (tlc->link != TLC6C5816_BROKEN)
		tlc->alarm = true;
	if (tlc->link == TLC6C5816_UNPROVEN && ++tlc->strikes == TLC6C5816_STRIKES) {
		/* A board with diagnostics does have MISO, and its power may come later. */
		tlc->link = tlc->num_diags ? TLC6C5816_BROKEN : TLC6C5816_DEAF;
		/* A pin whose flag in the tree is wrong holds the chips in reset. */
		dev_warn(tlc->leds.dev,
			 "no valid status on MISO: %s%s%scheck SER OUT and #daisy-chained-devices or ti,chain-parts, or set spi-rx-bus-width = <0>\n",
			 pins ? "the polarity of " : "", pins ?: "",
			 pins ? " is a likely cause; else " : "");
	}
}

/* @configs were latched between @start and @end. The status before was @missed, or read. */
static void tlc6c5816_note_latch(struct tlc6c5816 *tlc, const u32 *configs, ktime_t start,
				 ktime_t end, bool missed)
{
	for (unsigned int chip = 0; chip < tlc->num_chips; chip++) {
		tlc->chips[chip].sent[1] = tlc->chips[chip].sent[0];
		tlc->chips[chip].sent[0] = configs[chip];
		tlc->chips[chip].unchecked |= configs[chip];
	}
	if (missed)
		tlc->watched_from = tlc->latched;
	tlc->watched_until = start;
	tlc->latched = end;
	tlc->known = min(tlc->known + 1, 2);
}

bool tlc6c5816_is_shared(const struct tlc6c5816 *tlc)
{
	return ktime_get_boottime() < tlc->shared_until;
}

/* Send a frame. Returns how many frames that took if the answer was right, 0, or an error. */
static int tlc6c5816_exchange(struct tlc6c5816 *tlc, const u32 *configs)
{
	u32 others = tlc->rx ? tlc6c5816_count_others(tlc) : tlc->others;
	ktime_t start = ktime_get_boottime(), end;
	bool twice, right = false;
	int ret;

	if (others != tlc->others)
		tlc->shared_until = max(tlc->shared_until,
					ktime_add_ms(start, TLC6C5816_SHARED_MS));
	twice = start < tlc->shared_until && tlc6c5816_can_send_twice(tlc);

	ret = tlc6c5816_send(tlc, configs, twice);
	if (ret)
		return ret;

	end = ktime_get_boottime();
	if (twice)
		tlc6c5816_note_latch(tlc, configs, start, end, true);
	if (tlc->rx && tlc->known == 2 && (twice || tlc6c5816_count_others(tlc) == tlc->others)) {
		right = tlc6c5816_answer_is_right(tlc);
		if (right)
			tlc6c5816_right_answer(tlc);
		else
			tlc6c5816_wrong_answer(tlc);
	}
	tlc6c5816_note_latch(tlc, configs, start, end, !right || tlc->link != TLC6C5816_GOOD);
	tlc->others = others;
	return right ? 1 + twice : 0;
}

/* Send a frame that has changed, or that the chips may have lost. */
int tlc6c5816_update(struct tlc6c5816 *tlc, const u32 *configs)
{
	int ret;

	if (tlc->leds.contents != TI_LEDS_AS_WRITTEN)
		tlc->known = 0;

	ret = tlc6c5816_exchange(tlc, configs);
	if (ret < 0)
		return ret;

	/*
	 * The next frames check this one, so only the last of a burst needs more. Diagnostics
	 * cannot leave it to frames whose answers are partly lost, or prove nothing.
	 */
	if (tlc->check_at == KTIME_MAX || !tlc->num_diags ||
	    (!tlc6c5816_is_shared(tlc) && tlc6c5816_is_proof(tlc)))
		tlc->check_at = ktime_add_ms(tlc->latched, TLC6C5816_CHECK_MS);
	return 0;
}

void tlc6c5816_check_soon(struct tlc6c5816 *tlc)
{
	tlc->check_at = min(tlc->check_at, ktime_add_ms(ktime_get_boottime(), TLC6C5816_CHECK_MS));
}

static bool tlc6c5816_is_listening(const struct tlc6c5816 *tlc)
{
	return tlc->rx && tlc->link != TLC6C5816_DEAF;
}

/* A sync has failed. Its retry is to find the faults again, before a dark chain goes to sleep. */
void tlc6c5816_failed(struct ti_leds *leds)
{
	struct tlc6c5816 *tlc = to_tlc6c5816(leds);

	tlc6c5816_mark_stale(tlc);
	if (tlc->num_diags)
		tlc->alarm = true;
}

/* Repeat a frame until @count in a row went right, and set @tlc->answered if they did. */
static int tlc6c5816_repeat(struct tlc6c5816 *tlc, const u32 *configs, int count)
{
	int right = 0;

	for (int i = 0; i < TLC6C5816_MAX_TRIES && right < count && tlc6c5816_is_listening(tlc);
	     i++) {
		int ret = tlc6c5816_exchange(tlc, configs);

		if (ret < 0)
			return ret;
		right = ret ? right + ret : 0;
	}
	tlc->answered = right >= count;
	return 0;
}

/* @config, or if its CRC is 0, the same but for a DIAG bit that has no effect on the outputs */
static u32 tlc6c5816_with_crc(u32 config)
{
	for (unsigned int pin = 0; pin < TLC6C5816_OUTPUTS && !tlc6c5816_crc(config); pin += 2)
		if (config & TLC6C5816_DIAG(pin) ||
		    !(config & (TLC6C5816_DRAIN(pin) | TLC6C5816_DRAIN(pin + 1))))
			config ^= TLC6C5816_DIAG(pin);
	return config;
}

static int tlc6c5816_prove(struct tlc6c5816 *tlc, const u32 *configs)
{
	u32 variants[TLC6C5816_MAX_CHAIN];
	int ret;

	for (unsigned int i = 0; i < tlc->num_chips; i++)
		variants[i] = tlc6c5816_is_plain(&tlc->chips[i]) ? configs[i] :
			      tlc6c5816_with_crc(configs[i]);

	/* The third answer has the new CRC, whichever frame that covers. */
	ret = tlc6c5816_repeat(tlc, variants, 3);
	if (ret)
		return ret;
	return tlc->answered ? tlc6c5816_repeat(tlc, configs, 2) :
			       min(tlc6c5816_exchange(tlc, configs), 0);
}

/* Get a status that tells of the present, as the second of two right answers does. */
static int tlc6c5816_get_status(struct tlc6c5816 *tlc, const u32 *configs)
{
	int ret = tlc6c5816_repeat(tlc, configs, 2);
	unsigned long pause_us;

	if (ret || !tlc->answered || tlc->image.final)
		return ret;

	/* On a shared clock each message loses a status, so one status must cover a whole pulse. */
	pause_us = tlc6c5816_us_to_clear(tlc);
	if (pause_us && tlc6c5816_is_shared(tlc)) {
		fsleep(pause_us);
		ret = tlc6c5816_repeat(tlc, configs, 2);
	}
	if (!ret && tlc->answered && (tlc->num_diags || tlc->needs_proof) &&
	    !tlc6c5816_is_proof(tlc))
		ret = tlc6c5816_prove(tlc, configs);
	return ret;
}

static int tlc6c5816_check(struct tlc6c5816 *tlc, const u32 *configs)
{
	unsigned int errors = tlc->link_errors;
	int ret = tlc6c5816_get_status(tlc, configs);

	if (ret)
		return ret;

	tlc->alarm = false;
	if (tlc->answered) {
		for (unsigned int i = 0; i < tlc->num_chips; i++)
			tlc->chips[i].unchecked = configs[i];
		tlc->needs_proof = false;
		tlc->check_at = KTIME_MAX;
		return 0;
	}

	if (tlc->link_errors != errors && tlc->link == TLC6C5816_GOOD) {
		tlc->link = TLC6C5816_BROKEN;
		dev_err(tlc->leds.dev, "cannot reach the chip (wrong status), will keep trying\n");
	}
	tlc6c5816_mark_stale(tlc);
	tlc->check_at = ktime_add_ms(tlc->latched, TLC6C5816_POLL_MS);
	return 0;
}

static irqreturn_t tlc6c5816_interrupt(int irq, void *data)
{
	struct tlc6c5816 *tlc = data;

	disable_irq_nosync(irq);
	atomic_set(&tlc->fired, 1);
	ti_leds_sync_at(&tlc->leds, 0);
	return IRQ_HANDLED;
}

/* ERR is low for as long as any flag is set, so the interrupt is only on while none is. */
static void tlc6c5816_arm(struct tlc6c5816 *tlc)
{
	if (!tlc->irq || tlc->armed || tlc->flagged || tlc->link == TLC6C5816_BROKEN)
		return;

	if (ktime_get_boottime() < tlc->arm_at) {
		ti_leds_sync_at(&tlc->leds, tlc->arm_at);
		return;
	}
	tlc->armed = true;
	enable_irq(tlc->irq);
}

/* Check the link and the faults if that is due, and arrange the next check. */
int tlc6c5816_supervise(struct tlc6c5816 *tlc, const u32 *configs)
{
	bool fired = atomic_xchg(&tlc->fired, 0);
	ktime_t now = ktime_get_boottime();
	int ret;

	tlc->armed &= !fired;
	tlc->alarm |= fired;
	if (tlc->alarm || now >= tlc->check_at) {
		ret = tlc6c5816_check(tlc, configs);
		if (ret)
			return ret;
	}
	tlc->leds.unresponsive = tlc->link == TLC6C5816_BROKEN;
	if (!tlc6c5816_is_listening(tlc))
		return 0;

	/* ERR may be stuck low, or fall with each pulse of a gate, which must cause no storm. */
	if (fired)
		tlc->arm_at = ktime_add_ms(now, TLC6C5816_CHECK_MS);
	tlc6c5816_arm(tlc);

	if (tlc->check_at == KTIME_MAX && tlc6c5816_needs_polling(tlc))
		tlc->check_at = ktime_add_ms(now, TLC6C5816_POLL_MS);
	ti_leds_sync_at(&tlc->leds, tlc->check_at);
	return 0;
}

/* The first sync checks the link. */
void tlc6c5816_init_link(struct tlc6c5816 *tlc)
{
	tlc->others = tlc6c5816_count_others(tlc);
	if (tlc->rx && tlc6c5816_has_unseen_others(tlc))
		tlc->shared_until = KTIME_MAX;
	tlc->alarm = true;
}

/* Before the worker starts, so that the interrupt is freed after it has stopped. */
int tlc6c5816_get_irq(struct tlc6c5816 *tlc)
{
	struct device *dev = tlc->leds.dev;
	int ret;

	if (tlc->spi->irq <= 0 || !tlc->rx)
		return 0;

	tlc->irq = tlc->spi->irq;
	ret = devm_request_threaded_irq(dev, tlc->irq, NULL, tlc6c5816_interrupt,
					IRQF_ONESHOT | IRQF_NO_AUTOEN, dev_name(dev), tlc);
	return ret ? dev_err_probe(dev, ret, "cannot get the ERR interrupt\n") : 0;
}
