# Five Sawtooth 1.2 validators under PBFT, each with our processor. Four would stop whenever one of them did.
# docker compose -f docker/sawtooth-pbft.yaml up --build
name: dgc-sawtooth-pbft

x-sawtooth: &sawtooth
  platform: linux/amd64
  restart: unless-stopped

x-dgc: &dgc
  build: { context: .., dockerfile: docker/Dockerfile }
  restart: unless-stopped

x-validator: &validator
  <<: *sawtooth
  image: hyperledger/sawtooth-validator:chime
  entrypoint: [bash, -euc]
  command:
    - |
      cd "$$SAWTOOTH_HOME"
      mkdir -p data etc keys logs policy
      [ -e keys/validator.priv ] || sawadm keygen
      # Only public keys are shared, and each appears whole or not at all.
      cp keys/validator.pub "$$MEMBERS/$$NODE.new"
      mv "$$MEMBERS/$$NODE.new" "$$MEMBERS/$$NODE.pub"
      # The validator refuses to start with a genesis file beside a chain.
      rm -f data/genesis.batch
      if [ ! -e data/block-chain-id ] && [ "$$NODE" = 0 ]; then
        members=
        for node in 0 1 2 3 4; do
          until [ -e "$$MEMBERS/$$node.pub" ]; do sleep 1; done
          members="$$members,\"$$(cat "$$MEMBERS/$$node.pub")\""
        done
        # Each family writes only in its own namespace. Without sawtooth_settings, no setting could change again.
        families='[{"family":"dgc_REST_api","version":"1.0","namespaces":["3bfc81"]},'
        families+='{"family":"sawtooth_settings","version":"1.0","namespaces":["000000"]}]'
        sawset genesis -k keys/validator.priv -o etc/genesis-keys.batch
        sawset proposal create -k keys/validator.priv -o etc/genesis-settings.batch \
          sawtooth.consensus.algorithm.name=pbft sawtooth.consensus.algorithm.version=1.0 \
          "sawtooth.consensus.pbft.members=[$${members#,}]" sawtooth.publisher.max_batches_per_block=1200 \
          "sawtooth.validator.transaction_families=$$families"
        sawadm genesis etc/genesis-keys.batch etc/genesis-settings.batch
      fi
      peers=
      for ((node = 0; node < NODE; node++)); do peers="$$peers --peers tcp://validator-$$node:8800"; done
      exec sawtooth-validator -v --endpoint "tcp://validator-$$NODE:8800" --bind component:tcp://eth0:4004 \
        --bind network:tcp://eth0:8800 --bind consensus:tcp://eth0:5050 \
        --scheduler parallel --peering static $$peers

x-consensus: &consensus
  <<: *sawtooth
  image: hyperledger/sawtooth-pbft-engine:chime

x-settings: &settings
  <<: *sawtooth
  image: hyperledger/sawtooth-settings-tp:chime

x-rest-api: &rest-api
  <<: *sawtooth
  image: hyperledger/sawtooth-rest-api:chime

services:
  validator-0:
    <<: *validator
    environment: { NODE: '0', SAWTOOTH_HOME: /sawtooth, MEMBERS: /members }
    volumes: [validator-0:/sawtooth, members:/members]
  consensus-0:
    <<: *consensus
    command: pbft-engine -v --connect tcp://validator-0:5050
  settings-0:
    <<: *settings
    command: settings-tp -C tcp://validator-0:4004
  rest-api-0:
    <<: *rest-api
    command: sawtooth-rest-api -C tcp://validator-0:4004 --bind 0.0.0.0:8008
    ports: ['127.0.0.1:8008:8008']
  processor-0:
    <<: *dgc
    command: processor -C tcp://validator-0:4004

  validator-1:
    <<: *validator
    environment: { NODE: '1', SAWTOOTH_HOME: /sawtooth, MEMBERS: /members }
    volumes: [validator-1:/sawtooth, members:/members]
  consensus-1:
    <<: *consensus
    command: pbft-engine -v --connect tcp://validator-1:5050
  settings-1:
    <<: *settings
    command: settings-tp -C tcp://validator-1:4004
  rest-api-1:
    <<: *rest-api
    command: sawtooth-rest-api -C tcp://validator-1:4004 --bind 0.0.0.0:8008
    ports: ['127.0.0.1:8009:8008']
  processor-1:
    <<: *dgc
    command: processor -C tcp://validator-1:4004

  validator-2:
    <<: *validator
    environment: { NODE: '2', SAWTOOTH_HOME: /sawtooth, MEMBERS: /members }
    volumes: [validator-2:/sawtooth, members:/members]
  consensus-2:
    <<: *consensus
    command: pbft-engine -v --connect tcp://validator-2:5050
  settings-2:
    <<: *settings
    command: settings-tp -C tcp://validator-2:4004
  rest-api-2:
    <<: *rest-api
    command: sawtooth-rest-api -C tcp://validator-2:4004 --bind 0.0.0.0:8008
    ports: ['127.0.0.1:8010:8008']
  processor-2:
    <<: *dgc
    command: processor -C tcp://validator-2:4004

  validator-3:
    <<: *validator
    environment: { NODE: '3', SAWTOOTH_HOME: /sawtooth, MEMBERS: /members }
    volumes: [validator-3:/sawtooth, members:/members]
  consensus-3:
    <<: *consensus
    command: pbft-engine -v --connect tcp://validator-3:5050
  settings-3:
    <<: *settings
    command: settings-tp -C tcp://validator-3:4004
  rest-api-3:
    <<: *rest-api
    command: sawtooth-rest-api -C tcp://validator-3:4004 --bind 0.0.0.0:8008
    ports: ['127.0.0.1:8011:8008']
  processor-3:
    <<: *dgc
    command: processor -C tcp://validator-3:4004

  validator-4:
    <<: *validator
    environment: { NODE: '4', SAWTOOTH_HOME: /sawtooth, MEMBERS: /members }
    volumes: [validator-4:/sawtooth, members:/members]
  consensus-4:
    <<: *consensus
    command: pbft-engine -v --connect tcp://validator-4:5050
  settings-4:
    <<: *settings
    command: settings-tp -C tcp://validator-4:4004
  rest-api-4:
    <<: *rest-api
    command: sawtooth-rest-api -C tcp://validator-4:4004 --bind 0.0.0.0:8008
    ports: ['127.0.0.1:8012:8008']
  processor-4:
    <<: *dgc
    command: processor -C tcp://validator-4:4004

  server:
    <<: *dgc
    command: serve -C tcp://validator-0:4004 --url http://rest-api-0:8008 --host 0.0.0.0 --allow-host localhost
    volumes: [server:/data]
    ports: ['127.0.0.1:3100:3100']

volumes:
  server:
  members:
  validator-0:
  validator-1:
  validator-2:
  validator-3:
  validator-4:
