# One Sawtooth 1.2 validator with our processor: docker compose -f docker/sawtooth.yaml up --build
name: dgc-sawtooth

x-sawtooth: &sawtooth
  platform: linux/amd64
  restart: unless-stopped

x-dgc: &dgc
  build: { context: .., dockerfile: docker/Dockerfile }
  restart: unless-stopped

services:
  validator:
    <<: *sawtooth
    image: hyperledger/sawtooth-validator:chime
    environment: { SAWTOOTH_HOME: /sawtooth }
    volumes: [validator:/sawtooth]
    entrypoint: [bash, -euc]
    command:
      - |
        cd "$$SAWTOOTH_HOME"
        mkdir -p data etc keys logs policy
        [ -e keys/validator.priv ] || sawadm keygen
        # The validator refuses to start with a genesis file beside a chain.
        rm -f data/genesis.batch
        if [ ! -e data/block-chain-id ]; then
          # Each family writes only in its own namespace. Without sawtooth_settings, no setting could change again.
          families='[{"family":"dgc_REST_api","version":"1.0","namespaces":["3bfc81"]},'
          families+='{"family":"sawtooth_settings","version":"1.0","namespaces":["000000"]}]'
          sawset genesis -k keys/validator.priv -o etc/genesis-keys.batch
          sawset proposal create -k keys/validator.priv -o etc/genesis-settings.batch \
            sawtooth.consensus.algorithm.name=Devmode sawtooth.consensus.algorithm.version=0.1 \
            "sawtooth.validator.transaction_families=$$families"
          sawadm genesis etc/genesis-keys.batch etc/genesis-settings.batch
        fi
        exec sawtooth-validator -v --endpoint tcp://validator:8800 --bind component:tcp://eth0:4004 \
          --bind network:tcp://eth0:8800 --bind consensus:tcp://eth0:5050

  consensus:
    <<: *sawtooth
    image: hyperledger/sawtooth-devmode-engine-rust:chime
    command: devmode-engine-rust -C tcp://validator:5050

  settings:
    <<: *sawtooth
    image: hyperledger/sawtooth-settings-tp:chime
    command: settings-tp -C tcp://validator:4004

  rest-api:
    <<: *sawtooth
    image: hyperledger/sawtooth-rest-api:chime
    command: sawtooth-rest-api -C tcp://validator:4004 --bind 0.0.0.0:8008
    ports: ['127.0.0.1:8008:8008']

  processor:
    <<: *dgc
    command: processor -C tcp://validator:4004

  server:
    <<: *dgc
    command: serve -C tcp://validator:4004 --url http://rest-api:8008 --host 0.0.0.0 --allow-host localhost
    volumes: [server:/data]
    ports: ['127.0.0.1:3100:3100']

volumes:
  server:
  validator:
