# This file has never been built. It installs the packed tarball, as scripts/check-install.ts does.
FROM node:24-bookworm-slim AS build
WORKDIR /source
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
RUN npm run build && npm pack --ignore-scripts && mkdir /app \
  && tar -xzf precedent-*.tgz -C /app --strip-components=1 && cp package-lock.json /app

FROM node:24-bookworm-slim
WORKDIR /app
COPY --from=build /app .
RUN npm ci --omit=dev --ignore-scripts --no-audit --no-fund && npm cache clean --force \
  && ln -s /app/bin/precedent.js /usr/local/bin/precedent && install -d -o node /data
USER node
ENV HOST=0.0.0.0 PORT=3000 PRECEDENT_DATA=/data
VOLUME /data
EXPOSE 3000
ENTRYPOINT ["precedent"]
CMD ["serve"]
