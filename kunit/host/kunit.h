/* SPDX-License-Identifier: GPL-2.0-only */
/* As much of KUnit as the pure suites use. It stands in for <kunit/test.h> on the host. */
#ifndef HOST_KUNIT_H
#define HOST_KUNIT_H

struct kunit {
	void *priv;
};

struct kunit_case {
	void (*run_case)(struct kunit *test);
	const char *name;
};

struct kunit_suite {
	const char *name;
	int (*init)(struct kunit *test);
	void (*exit)(struct kunit *test);
	struct kunit_case *test_cases;
};

extern const struct kunit_suite *host_suite;

/* Both end the running case. */
void __noreturn host_fail(const char *file, int line, const char *condition, const char *fmt, ...);
void __noreturn kunit_skip(struct kunit *test, const char *why);

#define KUNIT_CASE(function)		{ function, #function }
#define kunit_test_suite(suite)		const struct kunit_suite *host_suite = &(suite)
#define kunit_info(test, ...)		printf("    " __VA_ARGS__)

#define KUNIT_ASSERT_TRUE_MSG(test, holds, ...) \
	((holds) ? (void)0 : host_fail(__FILE__, __LINE__, #holds, __VA_ARGS__))
#define KUNIT_ASSERT_EQ_MSG(test, a, b, ...)	KUNIT_ASSERT_TRUE_MSG(test, (a) == (b), __VA_ARGS__)
#define KUNIT_ASSERT_TRUE(test, holds)		KUNIT_ASSERT_TRUE_MSG(test, holds, "")
#define KUNIT_ASSERT_FALSE(test, holds)		KUNIT_ASSERT_TRUE(test, !(holds))
#define KUNIT_ASSERT_EQ(test, a, b)		KUNIT_ASSERT_TRUE(test, (a) == (b))

#define RIG_ROUNDS(rounds)		1

#define MODULE_AUTHOR(text)
#define MODULE_DESCRIPTION(text)
#define MODULE_LICENSE(text)

#endif
