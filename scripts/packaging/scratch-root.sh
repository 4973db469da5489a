# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034,SC2154 # test-packaging shares the variables
# A scratch root for test-packaging, and its ways to run and judge a command there.

new_root() {
	mkdir -p "$work"/{upper,work} "$scratch"
	mount -t overlay overlay \
		-o "lowerdir=$SCRATCH_BASE,upperdir=$work/upper,workdir=$work/work" "$scratch"
	mount -t proc proc "$scratch/proc"
	mount --rbind "$work/shared" "$scratch/mnt"
	install "$TOP/scripts/packaging/make-once" "$scratch/usr/local/bin/make"
	echo 'DPkg::Path "";' >"$scratch/etc/apt/apt.conf.d/keep-path"
	inside git clone -q file:///mnt/origin "$clone"
}

# The compiler's cache outlasts the run, so a file is compiled only when it has changed.
inside() {
	chroot "$scratch" env -i HOME=/root DEBIAN_FRONTEND=noninteractive \
		CCACHE_DIR=/mnt/ccache CCACHE_MAXSIZE=200M \
		PATH=/usr/lib/ccache:/usr/local/bin:/usr/sbin:/usr/bin "$@"
}

in_clone() {
	inside make -s -C "$clone" "$@"
}

as_user() {
	inside setpriv --reuid=nobody --regid=nogroup --clear-groups env HOME=/nonexistent "$@"
}

# says TEXT COMMAND...: the command succeeds, and prints the text.
says() {
	"${@:2}" >"$work/output" 2>&1 || { cat "$work/output" && false; }
	grep -F -- "$1" "$work/output" || { cat "$work/output" && false; }
}

# refuses TEXT COMMAND...: the command fails, and prints the text.
refuses() {
	if "${@:2}" >"$work/output" 2>&1; then
		return 1
	fi
	grep -F -- "$1" "$work/output" || { cat "$work/output" && false; }
}

# Every path, less what apt and DKMS keep for themselves, and the contents that matter.
snapshot() {
	(
		cd "$scratch" || exit
		find . -xdev -printf '%p %y %m\n' | grep -vE \
			'^\./(home/|var/(cache|log|lib/apt)/|var/lib/dkms/mok\.|var/lib/dpkg/[^/]* )' | sort
		find boot "usr/lib/modules/$release" -type f -exec md5sum {} + | sort
	)
}

# Commit the work tree as it is, so that a clone has changes that are not committed here.
publish() {
	copy_work_tree "$work/shared/origin"
	git -C "$work/shared/origin" init -q -b main
	git -C "$work/shared/origin" add -A
	git -C "$work/shared/origin" -c user.name=test -c user.email=test@example.org commit -qm test

	mkdir "$work/shared/ccache"
	mount --bind "$compiled" "$work/shared/ccache"
}

# publish_release COMMIT: put it in /mnt/COMMIT, if this clone has it.
publish_release() {
	git -C "$TOP" cat-file -e "$1^{commit}" 2>/dev/null || return
	git -C "$TOP" archive --prefix="$1/" "$1" | tar -C "$work/shared" --no-same-owner -x
}
