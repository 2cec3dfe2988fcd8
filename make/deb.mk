# The Debian packages, in $(DEB). They are built in a copy, so the source folder stays clean.

DEB = $(BUILD)/deb
DEB_SOURCES = Makefile LICENSE $(wildcard README.md) common completion debian docs examples inetd \
              make scripts srrpd tools

.PHONY: packages-deb deb deb-trial
packages-deb:
	@scripts/install-packages build deb

deb: packages-deb
	rm -rf $(DEB)
	mkdir -p $(DEB)/srrpd
	cp -R $(DEB_SOURCES) $(DEB)/srrpd
	cd $(DEB)/srrpd && env -u BUILD -u MAKEFLAGS -u MFLAGS dpkg-buildpackage --build=binary --no-sign
	rm -rf $(DEB)/srrpd

# Needs root, the git history and the Debian mirror. BARE_ROOT may name a tar file of a root made earlier.
deb-trial: deb $(RELEASE)/built
	$(MAKE) --no-print-directory -C $(RELEASE) BUILD=build deb
	lintian --fail-on error $(DEB)/*.changes
	scripts/deb-trial $(DEB) $(RELEASE)/build/deb $(BARE_ROOT)
