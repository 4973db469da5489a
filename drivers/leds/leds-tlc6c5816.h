/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of the TLC6C5816's driver share. Each calls only those declared before it. */
#ifndef LEDS_TLC6C5816_H
#define LEDS_TLC6C5816_H

#include <linux/pwm.h>
#include <linux/spi/spi.h>

#include "ti-leds/ti-leds.h"

#define TLC6C5816_OUTPUTS	16
#define TLC6C5816_GATES		2
#define TLC6C5816_MAX_CHAIN	64

/* Light that is sure to show a fault. The datasheet's 35 us (6.7) is typical, not a limit. */
#define TLC6C5816_DEGLITCH_NS	100000

/* The configuration (table 5). Diagnostics take an even @pin. */
#define TLC6C5816_DRAIN(pin)	BIT(pin)
#define TLC6C5816_DIAG(pin)	BIT(16 + (pin) / 2)

/* The status (table 6). Diagnostics take an even @pin. */
#define TLC6C5816_SHORT(pin)	BIT(8 + (pin))
#define TLC6C5816_OPEN(pin)	BIT(9 + (pin))
#define TLC6C5816_TSD		BIT(7)
#define TLC6C5816_CMD_ERR	BIT(6)
#define TLC6C5816_CRC		GENMASK(5, 0)

/* In rising order of concern */
enum tlc6c5816_fault {
	TLC6C5816_FAULT_NONE,
	TLC6C5816_FAULT_UNKNOWN,
	TLC6C5816_FAULT_OPEN,
	TLC6C5816_FAULT_SHORT,
};

enum tlc6c5816_link {
	TLC6C5816_UNPROVEN,	/* no answer yet that a dead line could not have given */
	TLC6C5816_GOOD,
	TLC6C5816_BROKEN,	/* it was good once, or must be for the diagnostics */
	TLC6C5816_DEAF,		/* it never was, so MISO is taken to be open */
};

/**
 * struct tlc6c5816_image - what the chain is to do
 * @configs: the configuration of each chip, nearest to the host first
 * @gates: the level of each gate
 * @lit: some output sinks, while its gate is open
 * @final: the host is leaving the chain for good
 */
struct tlc6c5816_image {
	u32 configs[TLC6C5816_MAX_CHAIN];
	u8 gates[TLC6C5816_GATES];
	bool lit;
	bool final;
};

/**
 * struct tlc6c5816_unit - one chip of the chain: a TLC6C5816, or a plain register
 * @sent: its configuration in the last frame, and in the one before
 * @answer: what it shifted out during the last frame: its status, or if plain, the frame before
 * @diagnosed: the DIAG bits of its outputs with ti,diagnostics
 * @unchecked: the bits that have been set in any frame since the last check
 * @first: the number of its first output, which is even
 * @outputs: how many it has
 */
struct tlc6c5816_unit {
	u32 sent[2];
	u32 answer;
	u32 diagnosed;
	u32 unchecked;
	u16 first;
	u8 outputs;
};

/**
 * struct tlc6c5816_diag - an output with ti,diagnostics
 * @led: the LED that it is, or is a colour of
 * @chip: its chip
 * @clean_since: the last status in which it was dark or flagged was loaded by then
 * @pin: its number on @chip
 * @fault: the &enum tlc6c5816_fault that was last found
 * @stale: the chain has been out of reach since, so @fault is not shown
 * @flagged: it has been flagged since the last check
 */
struct tlc6c5816_diag {
	const struct led_classdev *led;
	const struct tlc6c5816_unit *chip;
	ktime_t clean_since;
	u8 pin;
	u8 fault;
	bool stale;
	bool flagged;
};

/**
 * struct tlc6c5816_gate - G1 or G2 of every chip; with no @pwm or @gpio, tied open
 * @pwm: its PWM, or NULL
 * @gpio: its GPIO line, or NULL
 * @state: what @pwm last accepted
 * @level: the level that it has
 * @direct: the tree cannot give @pwm a polarity, so the gate is open while it is inactive
 * @since: since when it has let pulses through that are sure to show a
 *	fault, or KTIME_MAX
 */
struct tlc6c5816_gate {
	struct pwm_device *pwm;
	struct gpio_desc *gpio;
	struct pwm_state state;
	u8 level;
	bool direct;
	ktime_t since;
};

/**
 * struct tlc6c5816 - a chain; what changes after probe is guarded by &ti_leds.io
 * @leds: the library's part
 * @spi: its device
 * @image: what it is to do
 * @tx: the frame sent, far chip first
 * @rx: the answer, or NULL if the device cannot receive
 * @len: the bytes in a frame
 * @gates: G1 and G2
 * @diags: the diagnosed outputs
 * @num_diags: the length of @diags
 * @latched: the last frame was latched by then
 * @watched_from: no status has been missed since then, apart from the one that it loaded
 * @watched_until: that one was gathered at least until then
 * @others: tlc6c5816_count_others() before the last frame
 * @shared_until: other devices are taken to use the clock until then
 * @check_at: when the link and the faults are to be checked, or KTIME_MAX
 * @link: how far the answers can be trusted
 * @link_errors: frames that were answered wrongly
 * @known: frames sent since the chips' state was unknown, up to the 2 that an answer needs
 * @strikes: wrong answers on an unproven link
 * @crc_votes: above 0, the CRC seems to cover the frame just latched; below, the one before
 * @irq: the ERR interrupt, or 0
 * @fired: the handler of @irq has run, and has disabled it; needs no lock
 * @armed: @irq was enabled, and has not been seen to fire
 * @arm_at: @irq must stay disabled until then
 * @alarm: check at once
 * @needs_proof: the next check must not take zeros for an answer
 * @answered: the last check got right answers
 * @flagged: the last status had a flag, so ERR may still be low
 * @hot: the chips whose last status had TSD
 * @num_chips: the length of @chips
 * @chips: nearest to the host first
 */
struct tlc6c5816 {
	struct ti_leds leds;
	struct spi_device *spi;
	struct tlc6c5816_image image;
	u8 *tx;
	u8 *rx;
	unsigned int len;
	struct tlc6c5816_gate gates[TLC6C5816_GATES];
	struct tlc6c5816_diag *diags;
	unsigned int num_diags;
	ktime_t latched;
	ktime_t watched_from;
	ktime_t watched_until;
	u32 others;
	ktime_t shared_until;
	ktime_t check_at;
	enum tlc6c5816_link link;
	unsigned int link_errors;
	s8 known;
	u8 strikes;
	s8 crc_votes;
	int irq;
	atomic_t fired;
	bool armed;
	ktime_t arm_at;
	bool alarm;
	bool needs_proof;
	bool answered;
	bool flagged;
	DECLARE_BITMAP(hot, TLC6C5816_MAX_CHAIN);
	unsigned int num_chips;
	struct tlc6c5816_unit chips[];
};

#define to_tlc6c5816(ptr)	container_of(ptr, struct tlc6c5816, leds)

static inline bool tlc6c5816_is_plain(const struct tlc6c5816_unit *chip)
{
	return chip->outputs != TLC6C5816_OUTPUTS;
}

/* leds-tlc6c5816-chain.c */
struct tlc6c5816 *tlc6c5816_read_chain(struct spi_device *spi);
int tlc6c5816_init_spi(struct tlc6c5816 *tlc);
int tlc6c5816_send(struct tlc6c5816 *tlc, const u32 *configs, bool twice);
bool tlc6c5816_can_send_twice(const struct tlc6c5816 *tlc);
u32 tlc6c5816_count_others(const struct tlc6c5816 *tlc);
bool tlc6c5816_has_unseen_others(const struct tlc6c5816 *tlc);

/* leds-tlc6c5816-status.c */
const char *tlc6c5816_fault_name(const struct tlc6c5816 *tlc, const struct led_classdev *led);
void tlc6c5816_read_flags(struct tlc6c5816 *tlc);
void tlc6c5816_mark_stale(struct tlc6c5816 *tlc);
bool tlc6c5816_needs_polling(const struct tlc6c5816 *tlc);
bool tlc6c5816_may_have_news(const struct tlc6c5816 *tlc, const struct led_classdev *led);
unsigned long tlc6c5816_us_to_judge(const struct tlc6c5816 *tlc, const struct led_classdev *led);
unsigned long tlc6c5816_us_to_clear(struct tlc6c5816 *tlc);

/* leds-tlc6c5816-link.c */
void tlc6c5816_init_link(struct tlc6c5816 *tlc);
int tlc6c5816_get_irq(struct tlc6c5816 *tlc);
bool tlc6c5816_is_shared(const struct tlc6c5816 *tlc);
int tlc6c5816_update(struct tlc6c5816 *tlc, const u32 *configs);
void tlc6c5816_check_soon(struct tlc6c5816 *tlc);
void tlc6c5816_failed(struct ti_leds *leds);
int tlc6c5816_supervise(struct tlc6c5816 *tlc, const u32 *configs);

/* leds-tlc6c5816-diag.c */
int tlc6c5816_init_diagnostics(struct tlc6c5816 *tlc);
int tlc6c5816_add_files(struct tlc6c5816 *tlc);

#endif
