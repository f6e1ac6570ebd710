# From the root of the repository: docker build -f docker/Dockerfile -t dgc-ledger .
FROM node:22-slim AS build
WORKDIR /app
COPY . .
RUN npm ci --ignore-scripts && npm run build && npm prune --omit=dev --ignore-scripts

FROM node:22-slim
WORKDIR /app
COPY --from=build /app/package.json /app/LICENSE ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
RUN ln -s /app/dist/cli/main.js /usr/local/bin/dgc && install -d -o node -g node /data
ENV DGC_HOME=/data
USER node
ENTRYPOINT ["dgc"]
CMD ["processor", "-C", "tcp://validator:4004"]
