# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark. Documentation/benchmark.rst has its method."""
