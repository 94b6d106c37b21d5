// A B-tree that starts with SIZE keys. The threads insert as many again, and look up three old keys
// for each. A node is split on the way down, so an insertion writes at most three.
#include "program.h"

enum { HALF = 3, MOST_KEYS = 2 * HALF + 1, LOOKUPS = 3 };

struct node {
  unsigned count;
  uint32_t keys[MOST_KEYS];
  struct node* children[MOST_KEYS + 1];  // All null in a leaf.
};

static struct {
  struct node* root CACHE_ALIGNED;
  unsigned size CACHE_ALIGNED;
} tree;

/// The node is private to this thread until a shared node points to it.
static struct node* new_node(void) { return zeros(1, sizeof(struct node)); }

static unsigned keys_below(struct node* node, uint32_t key) {
  const unsigned count = TM_READ(node->count);
  unsigned at = 0;
  while (at < count && TM_READ(node->keys[at]) < key) ++at;
  return at;
}

static void add_key(struct node* node, unsigned at, uint32_t key, struct node* right) {
  const unsigned count = TM_READ(node->count);
  for (unsigned from = count; from > at; --from) {
    TM_WRITE(node->keys[from], TM_READ(node->keys[from - 1]));
    if (right != NULL) TM_WRITE(node->children[from + 1], TM_READ(node->children[from]));
  }
  TM_WRITE(node->keys[at], key);
  if (right != NULL) TM_WRITE(node->children[at + 1], right);
  TM_WRITE(node->count, count + 1);
}

static void split_child(struct node* parent, unsigned at) {
  struct node* const left = TM_READ(parent->children[at]);
  struct node* const right = new_node();
  right->count = HALF;
  for (unsigned moved = 0; moved <= HALF; ++moved) {
    if (moved < HALF) right->keys[moved] = TM_READ(left->keys[HALF + 1 + moved]);
    right->children[moved] = TM_READ(left->children[HALF + 1 + moved]);
  }
  TM_WRITE(left->count, HALF);
  add_key(parent, at, TM_READ(left->keys[HALF]), right);
}

static void insert_below_root(uint32_t key) {
  struct node* node = TM_READ(tree.root);
  if (TM_READ(node->count) == MOST_KEYS) {
    struct node* const root = new_node();
    root->children[0] = node;
    split_child(root, 0);
    TM_WRITE(tree.root, node = root);
  }
  for (;;) {
    const unsigned at = keys_below(node, key);
    struct node* const child = TM_READ(node->children[at]);
    if (child == NULL) return add_key(node, at, key, NULL);
    if (TM_READ(child->count) == MOST_KEYS) {
      split_child(node, at);
    } else {
      node = child;
    }
  }
}

static bool find(uint32_t key) {
  for (struct node* node = TM_READ(tree.root); node != NULL;) {
    const unsigned at = keys_below(node, key);
    if (at < TM_READ(node->count) && TM_READ(node->keys[at]) == key) return true;
    node = TM_READ(node->children[at]);
  }
  return false;
}

static void insert(uint32_t key) {
  begin_transaction();
  insert_below_root(key);
  end_transaction();
}

static bool look_up(uint32_t key) {
  begin_transaction();
  const bool found = find(key);
  end_transaction();
  return found;
}

static void work(unsigned thread) {
  for (unsigned at = share(tree.size, thread); at < share(tree.size, thread + 1); ++at) {
    insert(scrambled(tree.size + at));
    for (unsigned turn = 0; turn < LOOKUPS; ++turn) {
      CHECK(look_up(scrambled(scrambled(at * LOOKUPS + turn) % tree.size)));
    }
  }
}

struct walk {
  unsigned keys;
  unsigned depth;  // Of the leaves.
  uint32_t last;
};

static void check_node(const struct node* node, unsigned depth, struct walk* walk) {
  CHECK(node->count <= MOST_KEYS && (node->count >= HALF || node == tree.root));
  const bool is_leaf = node->children[0] == NULL;
  if (is_leaf && walk->keys == 0) walk->depth = depth;
  CHECK(!is_leaf || depth == walk->depth);
  for (unsigned at = 0; at <= node->count; ++at) {
    if (!is_leaf) check_node(node->children[at], depth + 1, walk);
    if (at == node->count) break;
    CHECK(walk->keys++ == 0 || node->keys[at] > walk->last);
    walk->last = node->keys[at];
  }
}

int main(int argc, char** argv) {
  tree.size = size_from(argc, argv, 256, 50000);
  tree.root = new_node();
  for (unsigned at = 0; at < tree.size; ++at) insert(scrambled(at));
  on_each_core(work);

  struct walk walk = {0};
  check_node(tree.root, 1, &walk);
  CHECK(walk.keys == 2 * tree.size);
  for (unsigned at = 0; at < walk.keys; ++at) CHECK(find(scrambled(at)));
  printf("the tree has %u keys, all in order\n", walk.keys);
}
