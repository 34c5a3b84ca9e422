"""The adaptive ant colony of Deng, Zhang, Lian and Xu (2011), and its two baselines."""
