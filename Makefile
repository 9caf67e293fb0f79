CLI := pipeline/Pushbroom.Cli
SOURCES := $(shell find kernels pipeline -type f) $(wildcard Directory.*.props)
PACKAGES := artifacts/packages
TOOL_PATH ?= $(HOME)/.dotnet/tools

# No build server outlives make, and no banner precedes the results.
export MSBUILDDISABLENODEREUSE := 1
export DOTNET_NOLOGO := 1
RELEASE := -c Release -p:RunAnalyzers=false

.PHONY: build run test test-vectors test-docs test-readers test-slurm test-install pictures bench fuzz pack install lint format clean

build: bin/pushbroom

bin/pushbroom: $(SOURCES)
	dotnet publish $(CLI) $(RELEASE) -v quiet -p:ForRuntime=true --use-current-runtime --no-self-contained -o bin/lib
	ln -sf lib/Pushbroom.Cli $@
	touch $@

run: build
	bin/pushbroom demo -o demo

test:
	dotnet test Processing.sln $(RELEASE)

test-vectors: build
	dotnet build tests/Pushbroom.Tests $(RELEASE) -v quiet
	tests/vectors/run

test-docs test-readers test-slurm: test-%: build
	tests/$*/run

test-install: pack
	tests/install/run

pictures: build
	tests/docs/draw

bench: build
	dotnet build tests/Benchmarks $(RELEASE) -v quiet
	/usr/bin/python3 -B tests/Benchmarks/run.py $(BENCH)

fuzz:
	dotnet build tests/Fuzz $(RELEASE) -v quiet
	tests/Fuzz/run

pack:
	rm -rf $(PACKAGES)
	dotnet pack kernels $(RELEASE) -v quiet -o $(PACKAGES)
	dotnet pack pipeline/Pushbroom $(RELEASE) -v quiet -o $(PACKAGES)
	dotnet pack $(CLI) $(RELEASE) -v quiet -o $(PACKAGES) -p:ForRuntime=true -p:ForTool=true

# The tool is taken out first, since an update to the same version would keep the old files.
install: pack
	if [ -e "$(TOOL_PATH)/pushbroom" ]; then dotnet tool uninstall Pushbroom.Tool --tool-path "$(TOOL_PATH)"; fi
	dotnet tool install Pushbroom.Tool --tool-path "$(TOOL_PATH)" --source $(PACKAGES)

lint:
	dotnet restore Processing.sln --locked-mode
	dotnet build Processing.sln --no-restore
	dotnet format Processing.sln --no-restore --verify-no-changes

format:
	dotnet format Processing.sln

clean:
	rm -rf artifacts bin demo
