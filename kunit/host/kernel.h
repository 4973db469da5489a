/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the library's pure files and their suites need of the kernel, for a program on the host.
 * It is included before each file, and every <linux/...> header is then empty.
 */
#ifndef HOST_KERNEL_H
#define HOST_KERNEL_H

#include <ctype.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef unsigned char u8;
typedef unsigned short u16;
typedef unsigned int u32;
typedef unsigned long long u64;
typedef signed char s8;
typedef short s16;
typedef long long s64;
typedef s64 ktime_t;

#define U8_MAX			UINT8_MAX
#define U32_MAX			UINT32_MAX
#define KTIME_MAX		LLONG_MAX
#define NSEC_PER_MSEC		1000000L
#define NSEC_PER_SEC		1000000000L
#define ENOMEM			12
#define EINVAL			22

#define EXPORT_SYMBOL_GPL(symbol)
#define noinline_for_stack
#define __printf(...)
#define __noreturn		_Noreturn
#define cond_resched()		((void)0)
#define ARRAY_SIZE(a)		(sizeof(a) / sizeof(*(a)))
#define container_of(p, t, m)	((t *)((char *)(p) - __builtin_offsetof(t, m)))
#define swap(a, b)		({ typeof(a) _old = (a); (a) = (b); (b) = _old; })

#define min(a, b)		({ typeof(a) _l = (a); typeof(b) _r = (b); _l < _r ? _l : _r; })
#define max(a, b)		({ typeof(a) _x = (a); typeof(b) _y = (b); _x > _y ? _x : _y; })
#define min_t(t, a, b)		min((t)(a), (t)(b))
#define max_t(t, a, b)		max((t)(a), (t)(b))
#define min3(a, b, c)		({ typeof(a) _ab = min(a, b); min(_ab, c); })
#define max3(a, b, c)		({ typeof(a) _xy = max(a, b); max(_xy, c); })
#define clamp(v, low, high)	min(max(v, low), high)
#define clamp_t(t, v, l, h)	clamp((t)(v), (t)(l), (t)(h))
#define abs(v)			llabs((s64)(v))
#define rounddown(n, d)		((n) / (d) * (d))
#define DIV_ROUND_UP(n, d)	(((n) + (d) - 1) / (d))
#define DIV_ROUND_CLOSEST(n, d)	(((n) + (d) / 2) / (d))
#define div_u64(n, d)		((u64)(n) / (u32)(d))
#define div_s64(n, d)		((s64)(n) / (int)(d))
#define div64_u64(n, d)		((u64)(n) / (u64)(d))
#define div64_s64(n, d)		((s64)(n) / (s64)(d))
#define div64_u64_rem(n, d, r)	(*(r) = (u64)(n) % (u64)(d))
#define DIV64_U64_ROUND_CLOSEST(n, d) DIV_ROUND_CLOSEST((u64)(n), (u64)(d))
#define int_sqrt(n)		((unsigned long)__builtin_sqrt(n))
#define int_sqrt64(n)		((u32)__builtin_sqrt(n))

#define BIT(n)			(1UL << (n))
#define BIT_ULL(n)		(1ULL << (n))
#define GENMASK(high, low)	((~0UL >> (LONG_BIT - 1 - (high))) & (~0UL << (low)))
#define FIELD_GET(mask, v)	(((v) & (mask)) >> __ffs(mask))
#define FIELD_PREP(mask, v)	((unsigned long)(v) << __ffs(mask) & (mask))
#define __ffs(v)		((unsigned long)__builtin_ctzl(v))
#define __fls(v)		(LONG_BIT - 1UL - __builtin_clzl(v))
#define hweight_long(v)		__builtin_popcountl(v)
#define hweight32(v)		__builtin_popcount(v)
#define for_each_set_bit(i, mask, size) \
	for ((i) = 0; (i) = __ffs((*(mask) | BIT(size)) >> (i) << (i)), (i) < (size); (i)++)

#define ms_to_ktime(ms)		((ktime_t)(ms) * NSEC_PER_MSEC)
#define ktime_to_ms(t)		((t) / NSEC_PER_MSEC)
#define ktime_add_ms(t, ms)	((ktime_t)((t) + (u64)(ms) * NSEC_PER_MSEC))
#define ktime_sub_ms(t, ms)	((ktime_t)((t) - (u64)(ms) * NSEC_PER_MSEC))

#define kzalloc(size, gfp)	calloc(1, size)
#define kfree			free
#define struct_size(p, m, n)	(sizeof(*(p)) + (n) * sizeof(*(p)->m))
#define kref_init(ref)		((ref)->count = 1)
#define kref_get(ref)		((ref)->count++)
#define kref_put(ref, release)	(--(ref)->count ? (void)0 : release(ref))
#define vscnprintf(s, n, f, a)	min_t(int, vsnprintf(s, n, f, a), (n) - 1)

struct kref {
	int count;
};

struct led_pattern {
	u32 delta_t;
	int brightness;
};

/* Any hash will do. This one is FNV-1a. */
static inline u32 jhash(const void *data, u32 size, u32 hash)
{
	for (u32 i = 0; i < size; i++)
		hash = (hash ^ ((const u8 *)data)[i]) * 16777619;
	return hash;
}

#endif
