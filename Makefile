CLI := pipeline/Pushbroom.Cli
RUNTIME := $(shell dotnet --info | awk '/RID:/ {print $$2}')
SOURCES := $(shell find kernels pipeline -type f) $(wildcard Directory.*.props)

.PHONY: build test lint format clean

build: bin/pushbroom

# The lock files hold no runtime, so this machine's restore keeps its own under artifacts/.
bin/pushbroom: $(SOURCES)
	dotnet publish $(CLI) -c Release -r $(RUNTIME) --no-self-contained -o bin/lib -v quiet \
	  -p:PublishReadyToRun=true -p:RunAnalyzers=false -p:ForRuntime=true
	ln -sf lib/Pushbroom.Cli $@
	touch $@

test:
	dotnet test Processing.sln -c Release -p:RunAnalyzers=false

lint:
	dotnet restore Processing.sln --locked-mode
	dotnet build Processing.sln --no-restore
	dotnet format Processing.sln --no-restore --verify-no-changes

format:
	dotnet format Processing.sln

clean:
	rm -rf artifacts bin demo
