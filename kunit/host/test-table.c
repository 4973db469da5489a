// SPDX-License-Identifier: GPL-2.0-only
/* The parser of ti-color-pattern, on random text, against the C library's. */

#include "../../drivers/leds/ti-leds/pattern/table.c"
#include "../rig/suite.h"

#define ROUNDS	50000
#define SPACES	" \t\n\v\f\r"

static char text[4096];
static u32 numbers[sizeof(text)], levels;

static size_t add(size_t size, const char *word)
{
	return size + sprintf(text + size, "%s", word);
}

/* Valid tuples, unless each of their times happens to be 0 */
static size_t random_tuples(struct kunit *test)
{
	static const char * const gaps[] = { " ", " ", "  ", "\t", "\n", "\r\n", " \v\f" };
	static const char * const times[] = { "0", "0", "1", "010", "1000", "2147483647" };
	size_t size = add(0, rig_random(test, 4) ? "" : rig_pick(test, gaps));

	levels = 1 + rig_random(test, 5);
	for (u32 left = rig_random(test, 6); left; left--) {
		for (u32 i = 0; i < levels; i++)
			size += sprintf(text + size, "%u%s",
					rig_random(test, 1 << rig_random(test, 9)),
					rig_pick(test, gaps));
		size = add(size, rig_pick(test, times));
		size = add(size, left > 1 || rig_random(test, 2) ? rig_pick(test, gaps) : "");
	}
	return size;
}

/* Put a word or a byte anywhere, or cut the text. */
static size_t spoil(struct kunit *test, size_t size)
{
	static const char * const words[] = {
		"-", "+", "0x", ",", ".5", "red", " 7 ", "256", "2147483648", "4294967296",
		"18446744073709551616", "000000000000000000000000",
	};
	const char *word = rig_pick(test, words);
	size_t at = rig_random(test, size + 1);

	switch (rig_random(test, 3)) {
	case 0:
		return at;
	case 1:
		text[at] = rig_random(test, 256);
		return size + (at == size);
	}
	memmove(text + at + strlen(word), text + at, size - at);
	memcpy(text + at, word, strlen(word));
	return size + strlen(word);
}

/* Returns a word of the cause, or NULL. */
static const char *reference(size_t size, u32 *count)
{
	bool takes_time = false;
	const char *range = NULL;
	size_t good;

	size -= size && !text[size - 1];
	text[size] = 0;
	good = strspn(text, "0123456789" SPACES);
	if (good < size)
		return text[good] == '-' ? "negative" : "word";

	for (char *word = strtok(text, SPACES); word; word = strtok(NULL, SPACES)) {
		bool is_time = (*count + 1) % (levels + 1) == 0;
		u64 number = strtoull(word, NULL, 10);

		if (!range && number > (is_time ? 0x7fffffff : 255))
			range = is_time ? "a time is above" : "a level is above";
		takes_time |= is_time && number;
		numbers[(*count)++] = number;
	}
	return *count % (levels + 1) ? "short" : range ?: takes_time ? NULL : "no time";
}

/* Text and table have just their size, so that the sanitizer sees any step beyond. */
static void random_text_gives_its_numbers_or_its_fault(struct kunit *test)
{
	u32 taken = 0;

	for (int round = 0; round < ROUNDS; round++) {
		size_t size = random_tuples(test);
		struct ti_leds_table table = { .levels = levels };
		const char *got, *wanted;
		u32 count = 0;
		char *own;
		bool same;

		for (u32 left = rig_random(test, 3); left; left--)
			size = spoil(test, size);
		own = memcpy(malloc(size), text, size);
		table.cells = calloc(size / 2 + 1, sizeof(u32));
		got = ti_leds_parse_table(&table, own, size);
		wanted = reference(size, &count);

		KUNIT_ASSERT_TRUE_MSG(test, wanted ? got && strstr(got, wanted) : !got,
				      "\"%.*s\": %s, not %s", (int)size, own, got ?: "taken",
				      wanted ?: "taken");
		same = !got && table.count == count &&
		       !memcmp(table.cells, numbers, count * sizeof(u32));
		KUNIT_ASSERT_TRUE_MSG(test, got || same, "\"%.*s\" was misread", (int)size, own);
		taken += !got;
		free(table.cells);
		free(own);
	}
	KUNIT_ASSERT_TRUE(test, taken > ROUNDS / 5 && taken < ROUNDS * 4 / 5);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(random_text_gives_its_numbers_or_its_fault),
	{ }
};

RIG_SUITE(cases);
