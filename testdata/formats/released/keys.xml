<Keys>
  <KexPublic>etajac-v1:kex-public:mestre5-p127:0f21f47f325bc370fdca9ad5e2f73c44ee15c5cc15a79902b2a23cb3db5c8ec7</KexPublic>
  <SignPublic>etajac-v1:sign-public:mestre5-p127:d273e1b9c37e2ebf98bcab8a5ed636a601738753c80e3d787f0fcfd5d55c4fc2</SignPublic>
  <KexPrivate>etajac-v1:kex-private:mestre5-p127:6d26b053ebf9d77d443b6d0b78beefc676e5ac41d631e1a10e9585dedd52cb21</KexPrivate>
  <SignPrivate>etajac-v1:sign-private:mestre5-p127:000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f</SignPrivate>
</Keys>
