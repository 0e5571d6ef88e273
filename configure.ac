AC_INIT([Cairn], [0.1.0], [], [cairn])
AC_CONFIG_SRCDIR([server/cli/main.c])
AC_CONFIG_AUX_DIR([build-aux])

# Autoconf tidies away core dumps after each test, and would complain of our folder core/.
rm() {
    for cairn_word; do
        shift
        test "$cairn_word" = core || set -- "$@" "$cairn_word"
    done
    command rm "$@"
}

AM_INIT_AUTOMAKE([1.16 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
AC_PROG_RANLIB

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
AC_ARG_ENABLE([sanitizers],
    [AS_HELP_STRING([--enable-sanitizers=LIST], [build with -fsanitize=LIST, such as address,undefined])])

# Without contraction an estimate comes out the same whether or not the processor fuses a*b+c.
CAIRN_CFLAGS="-std=c11 -pthread -ffp-contract=off -fno-math-errno -fstack-protector-strong"
CAIRN_CFLAGS="$CAIRN_CFLAGS -Wall -Wextra -Wpedantic -Wshadow -Wvla -Wformat=2 -Wundef"
CAIRN_CFLAGS="$CAIRN_CFLAGS -Wstrict-prototypes -Wmissing-prototypes"
# Vectors pass only between inlined functions, so their calling convention does not matter.
CAIRN_CFLAGS="$CAIRN_CFLAGS -Wno-psabi"
AS_IF([test "$enable_werror" = yes], [CAIRN_CFLAGS="$CAIRN_CFLAGS -Werror"])
AS_CASE([$enable_sanitizers],
    [""|no], [],
    [yes], [AC_MSG_ERROR([name the sanitizers, as in --enable-sanitizers=address,undefined])],
    [CAIRN_CFLAGS="$CAIRN_CFLAGS -fsanitize=$enable_sanitizers -fno-sanitize-recover=all -fno-omit-frame-pointer"])
AC_SUBST([CAIRN_CFLAGS])

# The core's own libraries. CHOLMOD has no pkg-config file before SuiteSparse 7.
PKG_CHECK_MODULES([CORE], [openblas])
AC_CHECK_HEADER([suitesparse/cholmod.h], [], [AC_MSG_ERROR([CHOLMOD (SuiteSparse) is needed])])
CORE_LIBS="-lcholmod $CORE_LIBS -lgomp -lm"

PKG_CHECK_MODULES([SERVER], [libmicrohttpd >= 0.9.75 libwebsockets >= 4.1 jansson >= 2.13
                             sqlite3 >= 3.37 libsodium expat libpng libjpeg yaml-0.1 zlib
                             libcurl >= 7.85 libzstd liblz4 libtiff-4 libarchive])
# Neither of these has a pkg-config file in Debian 12.
AC_CHECK_HEADER([bzlib.h], [], [AC_MSG_ERROR([libbz2 is needed])])
AC_CHECK_LIB([geotiff], [GTIFNew], [:], [AC_MSG_ERROR([libgeotiff is needed])])
AS_IF([test -d /usr/include/geotiff], [SERVER_CFLAGS="$SERVER_CFLAGS -isystem /usr/include/geotiff"])
SERVER_LIBS="$SERVER_LIBS -lbz2 -lgeotiff"
PKG_CHECK_MODULES([CHECK], [check >= 0.15], [have_check=yes], [have_check=no])
AM_CONDITIONAL([HAVE_CHECK], [test "$have_check" = yes])

AC_ARG_WITH([systemdunitdir],
    [AS_HELP_STRING([--with-systemdunitdir=DIR], [for cairn.service @<:@PREFIX/lib/systemd/system@:>@])],
    [], [with_systemdunitdir='${prefix}/lib/systemd/system'])
AS_CASE([$with_systemdunitdir], [yes|no], [AC_MSG_ERROR([--with-systemdunitdir needs a folder])])
AC_SUBST([systemdunitdir], [$with_systemdunitdir])
AC_SUBST([bashcompletiondir], ['${datadir}/bash-completion/completions'])
AM_CONDITIONAL([CROSS_COMPILING], [test "$cross_compiling" = yes])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
