# The console. A release tarball carries it built, so only a checkout needs Node.
console_files = $(addprefix $(srcdir)/web/dist/,index.html console.js console.css icon.svg)

node_modules = $(srcdir)/node_modules/.package-lock.json

$(node_modules): $(srcdir)/package-lock.json
	cd $(srcdir) && npm ci --ignore-scripts && touch node_modules/.package-lock.json
