# Builds exported networks with the host's compiler, and runs them. It needs Node.
check-export: cairn$(EXEEXT) $(node_modules)
	CAIRN=$(abs_builddir)/cairn$(EXEEXT) $(srcdir)/tools/node-tests $(srcdir)/tests/firmware/*.test.ts

.PHONY: check-export
