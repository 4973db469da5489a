# SPDX-License-Identifier: GPL-2.0-only
"""The demo. Documentation/demo.rst shows its use."""
