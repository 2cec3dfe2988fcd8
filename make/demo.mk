# A scratch registry behind the real xinetd and stunnel, on loopback.

# A link to the scratch folder of `make serve`.
SERVING = $(BUILD)/serving

.PHONY: demo serve stop
demo: packages-demo
	@$(MAKE) --no-print-directory -s all
	@SRRPD_BUILD='$(abspath $(BUILD))' examples/demo

serve: packages-demo
	@$(MAKE) --no-print-directory -s all
	@SRRPD_BUILD='$(abspath $(BUILD))' examples/sandbox.py start '$(SERVING)'
	@echo 'To stop it and delete the registry: make stop'

stop:
	@examples/sandbox.py stop '$(SERVING)'

clean: stop-if-serving
.PHONY: stop-if-serving
stop-if-serving:
	@[ ! -L '$(SERVING)' ] || examples/sandbox.py stop '$(SERVING)'
