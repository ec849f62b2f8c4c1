VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)

.PHONY: build demo test lint bench dist image-test install-test flint3-test cluster-test deps clean help

build: deps ## Compile bin/ratsum
	go build -ldflags '-X github.com/ratsum/ratsum/internal/cli.version=$(VERSION)' -o bin/ratsum ./cmd/ratsum

demo: build ## Decide Hou and Wang's Example 5.1
	bin/ratsum reduce '-(x+y+4)/((x^2+2*x+2*x*y-1+2*y+y^2)*(x^2+2*x*y+y^2-2))' --shift x,y

test: deps ## Run the tests with the race detector
	go test -race ./...

lint: deps ## Run go vet and golangci-lint
	@.ci/lint

bench: deps ## Run the benchmarks, with options in BENCHFLAGS
	go run ./bench/cmd/ratsum-bench $(BENCHFLAGS)

dist: deps ## Write a release archive to dist/
	@.ci/dist '$(VERSION)'

image-test: ## Build both Docker images and solve problems in each
	@.ci/image-test '$(VERSION)'

install-test: deps ## Install the last commit as a library, as an archive and on a custom prefix
	@.ci/install-test

flint3-test: ## Run the tests on Debian 13, with FLINT 3
	@.ci/flint3-test

cluster-test: build ## Spread a batch over ssh on this machine, and kill a worker
	@.ci/cluster-test

deps: ## Install the C compiler, FLINT and GMP if they are missing
	@.ci/deps

clean: ## Remove bin/ and dist/
	rm -rf bin dist

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z0-9-]+:.*## / { printf "%-14s%s\n", $$1, $$2 }' Makefile
