import { computed, ref } from 'vue'
import { defineShared } from 'vue-lifetimes'

const fruit = ['apple', 'apricot', 'banana', 'cherry', 'grape', 'mango', 'peach', 'pear']

export const useSearch = defineShared(
  () => {
    const query = ref('')
    const matches = computed(() => fruit.filter((it) => it.includes(query.value.toLowerCase())))
    return { query, matches }
  },
  { name: 'search', destroyAfter: 5000 },
)
