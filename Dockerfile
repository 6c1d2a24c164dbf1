# This file is untested: no Docker engine was at hand when it was written. docs/team.md says how to run it.
FROM node:22-bookworm-slim AS build
WORKDIR /opt/gondola
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts && rm -rf .next/cache

FROM node:22-bookworm-slim
RUN apt-get update && apt-get install -y --no-install-recommends bubblewrap ca-certificates python3-venv \
  && rm -rf /var/lib/apt/lists/* \
  && install -d -o node -g node /var/lib/gondola /notes
COPY --from=build /opt/gondola /opt/gondola
RUN ln -s /opt/gondola/dist/cli.js /usr/local/bin/gondola
USER node
ENV GONDOLA_HOME=/var/lib/gondola GONDOLA_LOG=info
VOLUME /var/lib/gondola /notes
WORKDIR /notes
EXPOSE 8090
HEALTHCHECK CMD ["node", "-e", "fetch('http://127.0.0.1:8090/api/health').then((reply) => process.exit(reply.ok ? 0 : 1))"]
CMD ["gondola", "--host", "0.0.0.0", "--no-open"]
