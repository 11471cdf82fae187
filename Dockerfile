# Builds Termarium, and copies it without the compilers into a small image.

FROM node:24-bookworm AS build
WORKDIR /app
COPY . .
# This also builds the program, and compiles SQLite if no prebuilt binary can be fetched.
RUN npm ci --include=dev --no-audit --no-fund
RUN npm prune --omit=dev --ignore-scripts --no-audit --no-fund

FROM node:24-bookworm-slim
WORKDIR /app
COPY --from=build /app/package.json /app/LICENSE ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/examples examples
RUN ln -s /app/dist/cli/main.js /usr/local/bin/termarium && install -d -o node -g node /data

USER node
WORKDIR /data
VOLUME /data
ENV TERMARIUM_HOST=0.0.0.0 TERMARIUM_PORT=3000
EXPOSE 3000
HEALTHCHECK --start-period=2m \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.TERMARIUM_PORT}/ready`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["termarium"]
CMD ["serve"]
