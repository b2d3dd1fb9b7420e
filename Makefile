# The C binding: `make`, then `make install [PREFIX=…] [DESTDIR=…]`.

NAME := tree-sitter-cts
VERSION := 0.1.0
ABI := $(shell awk '/define LANGUAGE_VERSION/ { print $$3 }' src/parser.c)

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
BUILD ?= build/c
CFLAGS ?= -O2

STATIC := lib$(NAME).a
ifeq ($(shell uname),Darwin)
  LINK_NAME := lib$(NAME).dylib
  SHARED := lib$(NAME).$(ABI).dylib
  SHARED_FLAGS := -dynamiclib -Wl,-install_name,@rpath/$(SHARED)
else
  LINK_NAME := lib$(NAME).so
  SHARED := $(LINK_NAME).$(ABI)
  SHARED_FLAGS := -shared -Wl,-soname,$(SHARED)
endif

HEADER_DIR := $(DESTDIR)$(INCLUDEDIR)/tree_sitter
LIBRARY_DIR := $(DESTDIR)$(LIBDIR)
QUERY_DIR := $(DESTDIR)$(DATADIR)/tree-sitter/queries/cts

.PHONY: all install uninstall clean

all: $(BUILD)/$(STATIC) $(BUILD)/$(SHARED)

$(BUILD)/parser.o: src/parser.c src/tree_sitter/parser.h
	mkdir -p $(BUILD)
	$(CC) $(CPPFLAGS) $(CFLAGS) -std=c11 -fPIC -Isrc -c $< -o $@

$(BUILD)/$(STATIC): $(BUILD)/parser.o
	$(AR) rcs $@ $<

$(BUILD)/$(SHARED): $(BUILD)/parser.o
	$(CC) $(LDFLAGS) $(SHARED_FLAGS) $< -o $@

install: all
	install -d '$(HEADER_DIR)' '$(LIBRARY_DIR)/pkgconfig' '$(QUERY_DIR)'
	install -m 644 bindings/c/tree_sitter/$(NAME).h '$(HEADER_DIR)'
	install -m 644 $(BUILD)/$(STATIC) '$(LIBRARY_DIR)'
	install -m 755 $(BUILD)/$(SHARED) '$(LIBRARY_DIR)'
	ln -sf $(SHARED) '$(LIBRARY_DIR)/$(LINK_NAME)'
	install -m 644 queries/*.scm '$(QUERY_DIR)'
	sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@LIBDIR@|$(LIBDIR)|' -e 's|@INCLUDEDIR@|$(INCLUDEDIR)|' \
		-e 's|@VERSION@|$(VERSION)|' bindings/c/$(NAME).pc.in > '$(LIBRARY_DIR)/pkgconfig/$(NAME).pc'

uninstall:
	rm -f '$(HEADER_DIR)/$(NAME).h' '$(LIBRARY_DIR)/pkgconfig/$(NAME).pc' \
		'$(LIBRARY_DIR)/$(STATIC)' '$(LIBRARY_DIR)/$(SHARED)' '$(LIBRARY_DIR)/$(LINK_NAME)'
	rm -rf '$(QUERY_DIR)'

clean:
	rm -f $(BUILD)/parser.o $(BUILD)/$(STATIC) $(BUILD)/$(SHARED)
