<script setup lang="ts">
definePageMeta({ middleware: () => void useGuarded() })
const [article, guarded] = [useArticle(), useGuarded()]
const seen = useState<string[]>('seen', () => [])
await pause()
</script>

<template>
  <p id="article">{{ article.id }}|{{ guarded.id }}|{{ seen.length }}</p>
</template>
