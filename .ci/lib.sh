# shellcheck shell=bash
# What the build and installation scripts share. Source it from the top of the checkout.
set -euo pipefail

module=github.com/ratsum/ratsum
cache=${RATSUM_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/ratsum}

# Hou and Wang's Example 5.1, which is summable in x and y.
example='-(x+y+4)/((x^2+2*x+2*x*y-1+2*y+y^2)*(x^2+2*x*y+y^2-2))'

say() { printf '==> %s\n' "$*" >&2; }
die() { printf 'error: %s\n' "$*" >&2; exit 1; }
have() { command -v "$1" >/dev/null; }

as_root() {
	if [ "$(id -u)" = 0 ]; then
		"$@"
	elif have sudo; then
		sudo "$@"
	else
		die "run this as root: $*"
	fi
}

# apt_install PACKAGE... installs those of the Debian packages that are missing.
apt_install() {
	local package missing=()
	have apt-get || die "install these, or their equivalents on this system: $*"
	for package; do
		[ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
	done
	[ ${#missing[@]} -gt 0 ] || return 0
	say "Installing what is missing, with apt-get: ${missing[*]}"
	as_root apt-get update -qq >&2 || say "Some package lists could not be updated"
	as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}" >&2
}

# scratch makes the folder $tmp, which is removed when the script ends.
scratch() {
	tmp=$(mktemp -d "${TMPDIR:-/tmp}/ratsum.XXXXXX")
	trap 'rm -rf "$tmp" 2>/dev/null || as_root rm -rf "$tmp"' EXIT
}

# debian_root SUITE [PACKAGE,...] prints the folder of a minimal Debian system,
# which it makes on first use from the mirror that apt uses.
debian_root() {
	local root=$cache/$1${2:+-${2//,/-}} mirror
	if [ ! -e "$root.done" ]; then
		apt_install debootstrap debian-archive-keyring
		say "Making a Debian $1 system in $root"
		# shellcheck disable=SC2016 # apt expands it
		mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
		mkdir -p "$cache"
		as_root rm -rf --one-file-system "$root"
		as_root debootstrap --variant=minbase ${2:+"--include=$2"} "$1" "$root" ${mirror:+"$mirror"} >"$root.log" 2>&1 ||
			die "debootstrap failed; see $root.log"
		as_root chroot "$root" apt-get clean
		touch "$root.done"
	fi
	echo "$root"
}

# inside ROOT [FOLDER:PATH]... -- COMMAND... runs a command in the system at
# ROOT, with each folder visible at its path. The mounts end with the command.
inside() {
	# shellcheck disable=SC2016 # the inner shell expands these
	as_root unshare --mount --pid --fork bash -euc '
		root=$1
		mount -t proc proc "$root/proc"
		mount --rbind /dev "$root/dev"
		mount -t tmpfs tmpfs "$root/tmp"
		while shift && [ "$1" != -- ]; do
			mkdir -p "$root${1##*:}"
			mount --bind "${1%:*}" "$root${1##*:}"
		done
		shift
		exec chroot "$root" env -i HOME=/root PATH=/usr/local/go/bin:/usr/bin:/bin "$@"
	' inside "$@"
}

# this_suite prints the code name of this machine's system, such as bookworm.
this_suite() { sed -n 's/^VERSION_CODENAME=//p' /etc/os-release; }

# on_debian SUITE COMMAND... runs a command at the top of the checkout, on that
# release of Debian, with its FLINT and this machine's Go.
on_debian() {
	local suite=$1 root
	shift
	if [ "$suite" = "$(this_suite)" ]; then
		.ci/deps && "$@"
		return
	fi
	root=$(debian_root "$suite" gcc,libc6-dev,libflint-dev,libgmp-dev) && go mod download || return
	inside "$root" "$(go env GOROOT):/usr/local/go" "$(go env GOMODCACHE):/root/go/pkg/mod" "$PWD:/src" -- \
		GOPROXY=off GOFLAGS=-buildvcs=false env -C /src "$@"
}

# readme_program prints the README's first Go program, readme_output the text
# block after it, and readme_steps the commands after it.
readme_program() { awk '/^```/ && on { exit } on { print } /^```go$/ { on = 1 }' README.md; }
readme_output() { awk '/^```/ && on { exit } on { print } /^```go$/ { go = 1 } go && /^```text$/ { on = 1 }' README.md; }
readme_steps() { awk '/^```/ && on { exit } on { print } /^```go$/ { go = 1 } go && /^```sh$/ { on = 1 }' README.md; }

# expect_readme_output COMMAND... runs the README's program and checks what it prints.
expect_readme_output() {
	local output
	output=$("$@")
	echo "$output"
	[ -n "$output" ] && [ "$output" = "$(readme_output)" ] || die "the README shows other output"
}

# expect_ratsum COMMAND... gives a ratsum command the example and a batch.
expect_ratsum() {
	local answers requests=testdata/workloads/bivariate-small.jsonl
	"$@" version </dev/null
	"$@" reduce "$example" --shift x,y --verify </dev/null
	answers=$("$@" batch --jobs 2 --timeout 1m --max-memory 1G --verify <$requests)
	[ "$(verdicts <<<"$answers")" = "$(verdicts <$requests)" ] || die "the batch has wrong verdicts"
	echo "batch: $(grep -c '"summable"' <<<"$answers") answers, all with the expected verdict"
}

verdicts() { grep -oE '"summable":(true|false)'; }
