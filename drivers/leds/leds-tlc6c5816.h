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
	TLC6C5816_BROKEN,	/* it was good once */
	TLC6C5816_DEAF,		/* it never was */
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
 * @first: the number of its first output, which is even
 * @outputs: how many it has
 */
struct tlc6c5816_unit {
	u32 sent[2];
	u32 answer;
	u16 first;
	u8 outputs;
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
 * @faults: an &enum tlc6c5816_fault for each even output, or NULL if none is diagnosed
 * @latched: the last frame was latched by then
 * @watched_from: the status that it loaded was gathered at least from then
 * @watched_until: and at least until then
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
 * @explained: some status has had a flag since @irq was enabled
 * @alarm: check at once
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
	u8 *faults;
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
	bool explained;
	bool alarm;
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
const char *tlc6c5816_fault_name(struct tlc6c5816 *tlc, const struct led_classdev_mc *led);
void tlc6c5816_read_flags(struct tlc6c5816 *tlc);
bool tlc6c5816_needs_polling(struct tlc6c5816 *tlc);

/* leds-tlc6c5816-link.c */
void tlc6c5816_init_link(struct tlc6c5816 *tlc);
int tlc6c5816_get_irq(struct tlc6c5816 *tlc);
int tlc6c5816_update(struct tlc6c5816 *tlc, const u32 *configs);
void tlc6c5816_check_soon(struct tlc6c5816 *tlc);
int tlc6c5816_supervise(struct tlc6c5816 *tlc, const u32 *configs);

/* leds-tlc6c5816-diag.c */
int tlc6c5816_init_diagnostics(struct tlc6c5816 *tlc);
int tlc6c5816_add_files(struct tlc6c5816 *tlc);

#endif
