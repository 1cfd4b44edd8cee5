# Builds the .deb, and installs it in a slim Debian. Add redis-server to the last stage to run `interlock dev`.
FROM debian:12-slim AS build
COPY . /src
WORKDIR /src
RUN scripts/package

FROM debian:12-slim
COPY --from=build /src/build/interlock_*.deb /tmp/
RUN apt-get update \
    && apt-get install -y --no-install-recommends /tmp/interlock_*.deb \
    && rm -rf /tmp/interlock_*.deb /var/lib/apt/lists/*
# A new volume takes its owner from the folder that it is mounted on.
RUN install -d -o interlock -g interlock /keys/private /keys/public /keys/token
USER interlock
ENTRYPOINT ["interlock"]
CMD ["--help"]
