# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # matrix shares the variables
# The make commands that Yocto, Buildroot and OpenWrt run for the recipes of image-builders.rst,
# and the kernels that must be refused. They reuse the objects that matrix has built in copy.

# recipe NAME: that block of the page, with its tabs.
recipe() {
	sed -n "/^   :name: $1\$/,/^[^ ]/{/:name:/d; s/^   //p}" \
		"$TOP/Documentation/image-builders.rst" | unexpand
}

# has_modules FOLDER: just ours are there.
has_modules() {
	diff <({ echo ti-leds && chips | sed 's/^/leds-/'; } | sort) \
		<(find "$1" -name '*.ko' | sed 's|.*/||; s/\.ko$//' | sort)
}

as_yocto() {
	# Unlike Yocto's, this kernel has a System.map, for which 6.1 writes below INSTALL_MOD_PATH.
	local make=(env ARCH="$arch" CROSS_COMPILE="$cross" KBUILD_OUTPUT="$kernel" INSTALL_MOD_PATH="$image"
		make -s -C "$copy" KERNEL_SRC="$source" O="$kernel" CC="${cross}gcc" LD="${cross}ld"
		KBUILD_EXTRA_SYMBOLS=)

	recipe yocto-recipe | grep -F "md5=$(md5sum <"$TOP/LICENSE" | cut -c 1-32)"
	recipe yocto-recipe | grep -F "$(grep ^softdep "$TOP/scripts/packaging/ti-leds.conf")"
	"${make[@]}" KERNEL_PATH="$source" KERNEL_VERSION=image AR="${cross}ar"
	"${make[@]}" DEPMOD=echo MODLIB="$image/lib/modules/image" modules_install
	has_modules "$image/lib/modules/image/updates"
	[ -s "$copy/Module.symvers" ]
}

# shellcheck disable=SC2016 # make expands them
as_buildroot() {
	local goal

	for goal in modules modules_install; do
		make -s -C "$kernel" ARCH="$arch" CROSS_COMPILE="$cross" INSTALL_MOD_PATH="$image" \
			DEPMOD=true INSTALL_MOD_STRIP=1 PWD="$copy/." M="$copy/." "$goal"
	done
	has_modules "$image/lib/modules"
	{ recipe buildroot-package && printf '%s\n' "$TOP/stamp:" $'\t$(TI_LEDS_INSTALL_TARGET_CMDS)'; } |
		make -s -f - INSTALL=install TARGET_DIR="$image"
	grep ^softdep "$image/etc/modprobe.d/ti-leds.conf"
}

# shellcheck disable=SC2016 # make expands them
as_openwrt() {
	touch "$image"/{rules,kernel,package}.mk
	{
		recipe openwrt-package
		printf '%s\n' '$(eval $(KernelPackage/ti-leds))' all: $'\t$(Build/Compile)' \
			$'\tcp $(FILES) $(TOPDIR)'
	} | make -s -f - TOPDIR="$image" INCLUDE_DIR="$image" PKG_BUILD_DIR="$copy" \
		KERNEL_MAKE="make -C $kernel ARCH=$arch CROSS_COMPILE=$cross KERNELRELEASE=image"
	has_modules "$image"
}

# stops_with TEXT COMMAND...: it fails, and that line is all that it says besides make's own.
stops_with() {
	! "${@:2}" >"$image/said" 2>&1 || return
	cat "$image/said"
	[[ $(grep -vc '^make' "$image/said") = 1 && $(<"$image/said") == *"$1"* ]]
}

refusals() {
	local make=(make -s -C "$copy" KDIR="$kernel" ARCH="$arch" CROSS_COMPILE="$cross")
	local tree=$image/linux before

	stops_with "needs Linux 6.1 or later" "${make[@]}" VERSION=5
	stops_with "this kernel is 6.0" "${make[@]}" VERSION=6 PATCHLEVEL=0
	stops_with "needs CONFIG_LEDS_CLASS" "${make[@]}" CONFIG_LEDS_CLASS=
	stops_with "needs CONFIG_I2C or" "${make[@]}" CONFIG_I2C= CONFIG_SPI_MASTER=

	mkdir "$tree"
	(cd "$source" && cp --parents kernel/fork.c drivers/leds/{Kconfig,Makefile,led-class.c} "$tree")
	sed 's/^VERSION = .*/VERSION = 5/' "$source/Makefile" >"$tree/Makefile"
	before=$(ls -lR --full-time "$tree")
	stops_with "needs Linux 6.1 or later" "$TOP/scripts/upstream/copy-to-kernel" "$tree"
	[ "$(ls -lR --full-time "$tree")" = "$before" ]
	cp "$source/Makefile" "$tree"
	echo CONFIG_I2C=y >"$tree/.config"
	"$TOP/scripts/upstream/copy-to-kernel" "$tree" 2>&1 | grep "needs CONFIG_LEDS_CLASS"
}

# Each gets an empty folder for its image, and commands that fail for what it must not use.
try_image_builders() {
	local image=$WORK/image forbidden=$WORK/forbidden command builder

	mkdir -p "$forbidden"
	for command in apt-get dkms sudo uname; do
		printf '#!/bin/sh\n[ "$*" != -m ] || exec /bin/uname -m\necho "warning: it ran %s" >>"%s"\nfalse\n' \
			"$command" "$log" | install /dev/stdin "$forbidden/$command"
	done
	for builder in as_yocto as_buildroot as_openwrt refusals; do
		rm -rf "$image" "$copy/drivers/leds/ti-leds.ko"
		mkdir "$image"
		echo "$builder:"
		# With the flags that the objects were built with
		PATH=$forbidden:$PATH KBUILD_EXTRA_WARN=1 KCFLAGS=-Werror "$builder"
	done >>"$log" 2>&1
	! grep -qi warning: "$log"
}
